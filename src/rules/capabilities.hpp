// What a device offers: the hardware's abilities, cut down by a profile. The Check* calls, GetDeviceCaps and resource
// creation all answer from here.
#pragma once

#include <optional>
#include <string>

#include "base/hardware.hpp"
#include "base/status.hpp"
#include "rules/descriptions.hpp"

namespace tidepool::rules {

class Capabilities {
public:
    // `profile` is the setting of that name: a built-in profile or a TOML file.
    static Result<Capabilities> make(const Hardware& hardware, const std::string& profile, Api api);

    Api api() const;
    const D3DCAPS9& caps() const;
    // As a device reports them while it processes vertices in software.
    const D3DCAPS9& software_vertex_caps() const;
    // The profile's video memory, if it sets one.
    std::optional<uint64_t> video_memory() const;

    // IDirect3D9's methods of the same names, less the adapter and the device type.
    Status check_device_type(D3DFORMAT display, D3DFORMAT back_buffer, bool windowed) const;
    Status check_device_format(D3DFORMAT display, DWORD usage, D3DRESOURCETYPE type, D3DFORMAT format) const;
    Status check_multisample_type(D3DFORMAT format, D3DMULTISAMPLE_TYPE type, DWORD* quality_levels) const;
    Status check_depth_stencil_match(D3DFORMAT display, D3DFORMAT target, D3DFORMAT depth) const;
    Status check_format_conversion(D3DFORMAT from, D3DFORMAT to) const;

    // For a description that check_image accepted.
    uint32_t sample_count(const ImageDesc& desc) const;
    bool generates_mips(const ImageDesc& desc) const;
};

}  // namespace tidepool::rules
