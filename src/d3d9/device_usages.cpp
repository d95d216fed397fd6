// The device's methods for software vertex processing, patches and text.
#include "d3d9/buffers.hpp"
#include "d3d9/surfaces.hpp"
#include "resource/text.hpp"

namespace tidepool::d3d9 {
namespace {

Status refuse_missing_feature() {
    return refuse(D3DERR_NOTAVAILABLE, "this call is not implemented");
}

}  // namespace

HRESULT Device::SetSoftwareVertexProcessing(BOOL software) {
    return call([&]() -> Status {
        if (software != FALSE ? !can_process_in_software() : is_software_only()) {
            return invalid_call(
                "bSoftware is {}, and only a device created with D3DCREATE_MIXED_VERTEXPROCESSING can switch",
                software);
        }
        renderer_.set_software_processing(software != FALSE);
        return {};
    });
}

BOOL Device::GetSoftwareVertexProcessing() {
    return renderer_.processes_in_software() ? TRUE : FALSE;
}

HRESULT Device::SetClipStatus(const D3DCLIPSTATUS9* status) {
    return call([&]() -> Status {
        TP_TRY(require_pointer(status, "pClipStatus"));
        clip_status_ = *status;
        return {};
    });
}

HRESULT Device::GetClipStatus(D3DCLIPSTATUS9* status) {
    return call([&] { return give(status, "pClipStatus", clip_status_); });
}

HRESULT Device::SetNPatchMode(float segments) {
    return call([&] { tracker().set<render::field::PatchSegments>(0, segments); });
}

float Device::GetNPatchMode() {
    return state().patch_segments;
}

HRESULT Device::ProcessVertices(UINT, UINT, UINT, IDirect3DVertexBuffer9*, IDirect3DVertexDeclaration9*, DWORD) {
    return call(refuse_missing_feature);
}

HRESULT Device::DrawRectPatch(UINT, const float*, const D3DRECTPATCH_INFO*) {
    return call(refuse_missing_feature);
}

HRESULT Device::DrawTriPatch(UINT, const float*, const D3DTRIPATCH_INFO*) {
    return call(refuse_missing_feature);
}

HRESULT Device::DeletePatch(UINT) {
    return call(refuse_missing_feature);
}

HRESULT Device::SetConvolutionMonoKernel(UINT, UINT, float*, float*) {
    return call(refuse_missing_feature);
}

HRESULT Device::ComposeRects(IDirect3DSurface9* from, IDirect3DSurface9* to, IDirect3DVertexBuffer9* from_rects,
                             UINT count, IDirect3DVertexBuffer9* to_rects, D3DCOMPOSERECTSOP operation, INT x, INT y) {
    return call([&]() -> Status {
        TP_TRY_VALUE(source, own<Surface>(*this, from, "pSrc"));
        TP_TRY_VALUE(target, own<Surface>(*this, to, "pDst"));
        TP_TRY_VALUE(glyphs, own<VertexBuffer>(*this, from_rects, "pSrcRectDescs"));
        TP_TRY_VALUE(places, own<VertexBuffer>(*this, to_rects, "pDstRectDescs"));
        return resource::compose_rects(
            {source->storage(), target->storage(), *glyphs, *places, count, operation, {x, y}});
    });
}

}  // namespace tidepool::d3d9
