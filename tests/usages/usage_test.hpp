#pragma once

#include <algorithm>
#include <bit>
#include <cstring>

#include "support/device_test.hpp"

namespace tidepool::testing {

template <typename Buffer, typename Item>
void fill_buffer(Buffer& buffer, const std::vector<Item>& items) {
    std::byte* data = nullptr;
    ASSERT_OK(lock_buffer(buffer, 0, 0, &data));
    std::memcpy(data, items.data(), items.size() * sizeof(Item));
    buffer.Unlock();
}

template <typename Item>
std::vector<Item> contents_of(VertexBuffer& buffer, size_t count) {
    std::vector<Item> items(count);
    std::byte* data = nullptr;
    EXPECT_OK(lock_buffer(buffer, 0, 0, &data, D3DLOCK_READONLY));
    if (data != nullptr) std::memcpy(items.data(), data, count * sizeof(Item));
    buffer.Unlock();
    return items;
}

inline ComPtr<Surface> top_of(Texture& texture) {
    ComPtr<Surface> surface;
    EXPECT_OK(texture.GetSurfaceLevel(0, surface.put()));
    return surface;
}

class UsageTest : public DeviceTest {
public:
    template <typename Item>
    ComPtr<VertexBuffer> vertices_of(const std::vector<Item>& items, DWORD usage = 0,
                                     D3DPOOL pool = D3DPOOL_DEFAULT) const {
        ComPtr<VertexBuffer> buffer = make_vertices(static_cast<UINT>(items.size() * sizeof(Item)), pool, usage);
        fill_buffer(*buffer, items);
        return buffer;
    }

    template <typename Item>
    ComPtr<VertexBuffer> stream(const std::vector<Item>& items, DWORD usage = 0, D3DPOOL pool = D3DPOOL_DEFAULT) const {
        ComPtr<VertexBuffer> buffer = vertices_of(items, usage, pool);
        EXPECT_OK(set_stream(*device, buffer.get(), sizeof(Item)));
        return buffer;
    }

    void set_float(D3DRENDERSTATETYPE state, float value) const {
        EXPECT_OK(device->SetRenderState(state, std::bit_cast<DWORD>(value)));
    }

    // Whether a call gave `code`, and logged a reason with these words in it.
    ::testing::AssertionResult refused(HRESULT result, std::string_view words, HRESULT code = D3DERR_INVALIDCALL) {
        const std::string log = take_log();
        return ::testing::AssertionResult(result == code && log.find(words) != std::string::npos)
               << (::testing::Message() << std::hex << result << ", and the log has: " << log);
    }

#ifndef TIDEPOOL_TEST_D3D8
    IDirect3DDevice9Ex* extended() const { return static_cast<IDirect3DDevice9Ex*>(device.get()); }

    ComPtr<IDirect3DVertexDeclaration9> declaration_of(std::vector<D3DVERTEXELEMENT9> elements) const {
        elements.push_back(D3DDECL_END());
        ComPtr<IDirect3DVertexDeclaration9> declaration;
        EXPECT_OK(device->CreateVertexDeclaration(elements.data(), declaration.put()));
        return declaration;
    }
    void declare(std::vector<D3DVERTEXELEMENT9> elements) const {
        device->SetVertexDeclaration(declaration_of(std::move(elements)).get());
    }
#endif
};

}  // namespace tidepool::testing
