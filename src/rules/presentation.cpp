#include <bit>

#include "rules/creation.hpp"

namespace tidepool::rules {
namespace {

Status check_swap_effect(Api api, const D3DPRESENT_PARAMETERS& parameters) {
    const D3DSWAPEFFECT effect = parameters.SwapEffect;
    const bool copies = effect == D3DSWAPEFFECT_COPY;
    if (!copies && effect != D3DSWAPEFFECT_DISCARD && effect != D3DSWAPEFFECT_FLIP &&
        !(api == Api::d3d9ex && effect == D3DSWAPEFFECT_FLIPEX)) {
        return invalid_call("SwapEffect {} is not available; use D3DSWAPEFFECT_DISCARD, FLIP, COPY or, on 9Ex, FLIPEX",
                            effect);
    }
    const UINT most = copies ? 1 : api == Api::d3d9ex ? D3DPRESENT_BACK_BUFFERS_MAX_EX : D3DPRESENT_BACK_BUFFERS_MAX;
    if (parameters.BackBufferCount > most) {
        return invalid_call("BackBufferCount is {}, and {} allows at most {}", parameters.BackBufferCount, effect,
                            most);
    }
    if (parameters.MultiSampleType != D3DMULTISAMPLE_NONE && effect != D3DSWAPEFFECT_DISCARD) {
        return invalid_call("MultiSampleType {} needs D3DSWAPEFFECT_DISCARD, not {}", parameters.MultiSampleType,
                            effect);
    }
    return {};
}

Status check_timing(const Capabilities& device, const D3DPRESENT_PARAMETERS& parameters) {
    const UINT interval = parameters.PresentationInterval;
    if (std::popcount(interval) > 1 || (interval & ~device.caps().PresentationIntervals) != 0) {
        return invalid_call("PresentationInterval {:#x} is not one of the D3DPRESENT_INTERVAL values", interval);
    }
    if (parameters.Windowed && parameters.FullScreen_RefreshRateInHz != 0) {
        return invalid_call("FullScreen_RefreshRateInHz is {}, and a windowed device takes the desktop's; pass 0",
                            parameters.FullScreen_RefreshRateInHz);
    }
    return {};
}

}  // namespace

ImageDesc back_buffer_of(const D3DPRESENT_PARAMETERS& parameters) {
    return {.kind = ImageKind::back_buffer,
            .format = parameters.BackBufferFormat,
            .extent = {parameters.BackBufferWidth, parameters.BackBufferHeight},
            .multisample = parameters.MultiSampleType,
            .multisample_quality = parameters.MultiSampleQuality,
            .lockable = (parameters.Flags & D3DPRESENTFLAG_LOCKABLE_BACKBUFFER) != 0};
}

ImageDesc depth_buffer_of(const D3DPRESENT_PARAMETERS& parameters) {
    ImageDesc buffer = back_buffer_of(parameters);
    buffer.kind = ImageKind::depth_stencil;
    buffer.format = parameters.AutoDepthStencilFormat;
    buffer.lockable = false;
    buffer.discardable = (parameters.Flags & D3DPRESENTFLAG_DISCARD_DEPTHSTENCIL) != 0;
    return buffer;
}

Status check_present_parameters(const Capabilities& device, const D3DPRESENT_PARAMETERS& parameters) {
    TP_TRY(check_swap_effect(device.api(), parameters));
    TP_TRY(check_timing(device, parameters));
    TP_TRY(check_image(device, back_buffer_of(parameters)).status());
    return parameters.EnableAutoDepthStencil ? check_image(device, depth_buffer_of(parameters)).status() : Status();
}

}  // namespace tidepool::rules
