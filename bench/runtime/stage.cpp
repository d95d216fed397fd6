#include "stage.hpp"

#include <algorithm>
#include <chrono>
#include <cstring>
#include <stdexcept>
#include <string>

namespace tidepool::bench {

void require(HRESULT result, const char* what) {
    if (FAILED(result)) throw std::runtime_error(std::string(what) + " failed");
}

Triangle dot(UINT pixel, D3DCOLOR color, float u, float v) {
    const UINT row = pixel / kScreenSide;
    const float x = static_cast<float>(pixel % kScreenSide) - 0.4F;
    const float y = static_cast<float>(row) - 0.4F;
    return {{{x, y, 0, 1, color, u, v}, {x + 1.2F, y, 0, 1, color, u, v}, {x, y + 1.2F, 0, 1, color, u, v}}};
}

void fill(IDirect3DTexture9& texture, D3DCOLOR color, const RECT* rect, DWORD flags) {
    D3DSURFACE_DESC desc{};
    texture.GetLevelDesc(0, &desc);
    const size_t width = rect != nullptr ? rect->right - rect->left : desc.Width;
    const size_t height = rect != nullptr ? rect->bottom - rect->top : desc.Height;
    std::array<D3DCOLOR, 4096> row;
    std::fill_n(row.begin(), width, color);
    D3DLOCKED_RECT locked{};
    require(texture.LockRect(0, &locked, rect, flags), "LockRect");
    for (size_t y = 0; y < height; ++y) {
        std::memcpy(static_cast<std::byte*>(locked.pBits) + y * locked.Pitch, row.data(), width * sizeof color);
    }
    texture.UnlockRect(0);
}

void Stage::start() {
    direct3d_ = ComPtr<IDirect3D9>::adopt(Direct3DCreate9(D3D_SDK_VERSION));
    require(direct3d_ ? D3D_OK : E_FAIL, "Direct3DCreate9");
    parameters_ = {.BackBufferWidth = kScreenSide,
                   .BackBufferHeight = kScreenSide,
                   .BackBufferFormat = D3DFMT_X8R8G8B8,
                   .SwapEffect = D3DSWAPEFFECT_COPY,
                   .Windowed = TRUE,
                   .PresentationInterval = D3DPRESENT_INTERVAL_IMMEDIATE};
    require(direct3d_->CreateDevice(0, D3DDEVTYPE_HAL, window_, D3DCREATE_HARDWARE_VERTEXPROCESSING, &parameters_,
                                    device_.put()),
            "CreateDevice");
    set_states();
}

void Stage::reset() {
    require(device_->Reset(&parameters_), "Reset");
    set_states();
}

void Stage::set_states() const {
    device_->SetRenderState(D3DRS_LIGHTING, FALSE);
    device_->SetRenderState(D3DRS_CULLMODE, D3DCULL_NONE);
    device_->SetFVF(Vertex::kFvf);
    device_->SetStreamSource(0, dots_.get(), 0, sizeof(Vertex));
}

ComPtr<IDirect3DTexture9> Stage::texture(UINT width, UINT height, D3DPOOL pool, DWORD usage) const {
    ComPtr<IDirect3DTexture9> made;
    require(device_->CreateTexture(width, height, 1, usage, D3DFMT_A8R8G8B8, pool, made.put(), nullptr),
            "CreateTexture");
    return made;
}

std::vector<ComPtr<IDirect3DTexture9>> Stage::managed_textures(UINT count, UINT side) const {
    std::vector<ComPtr<IDirect3DTexture9>> made;
    for (UINT index = 0; index < count; ++index)
        fill(*made.emplace_back(texture(side, side, D3DPOOL_MANAGED)), color_of(index));
    return made;
}

void Stage::bind_dots(UINT count) {
    require(device_->CreateVertexBuffer(count * sizeof(Triangle), D3DUSAGE_WRITEONLY, 0, D3DPOOL_MANAGED, dots_.put(),
                                        nullptr),
            "CreateVertexBuffer");
    void* data = nullptr;
    require(dots_->Lock(0, 0, &data, 0), "Lock");
    for (UINT index = 0; index < count; ++index) static_cast<Triangle*>(data)[index] = dot(index);
    dots_->Unlock();
    set_states();
}

void Stage::draw_each(const std::vector<ComPtr<IDirect3DTexture9>>& textures) const {
    for (UINT index = 0; index < textures.size(); ++index) {
        device_->SetTexture(0, textures[index].get());
        draw_dot(index);
    }
    device_->SetTexture(0, nullptr);
}

void Stage::frame(const std::function<void()>& draws) const {
    device_->Clear(0, nullptr, D3DCLEAR_TARGET, 0, 1, 0);
    device_->BeginScene();
    draws();
    device_->EndScene();
    require(device_->Present(nullptr, nullptr, nullptr, nullptr), "Present");
}

Times Stage::time(const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    const double thread_start = thread_milliseconds();
    work();
    const double thread = thread_milliseconds() - thread_start;
    read_picture();
    return {std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count(), thread};
}

Times Stage::time_warm(const std::function<void()>& work) {
    time(work);
    return time(work);
}

void Stage::read_picture() {
    ComPtr<IDirect3DSurface9> screen;
    ComPtr<IDirect3DSurface9> copy;
    require(device_->GetRenderTarget(0, screen.put()), "GetRenderTarget");
    require(device_->CreateOffscreenPlainSurface(kScreenSide, kScreenSide, D3DFMT_X8R8G8B8, D3DPOOL_SYSTEMMEM,
                                                 copy.put(), nullptr),
            "CreateOffscreenPlainSurface");
    require(device_->GetRenderTargetData(screen.get(), copy.get()), "GetRenderTargetData");
    D3DLOCKED_RECT locked{};
    require(copy->LockRect(&locked, nullptr, D3DLOCK_READONLY), "LockRect");
    picture_.resize(size_t{kScreenSide} * kScreenSide);
    for (size_t y = 0; y < kScreenSide; ++y) {
        std::memcpy(&picture_[y * kScreenSide], static_cast<std::byte*>(locked.pBits) + y * locked.Pitch,
                    kScreenSide * sizeof(D3DCOLOR));
    }
    copy->UnlockRect();
}

void Stage::expect(UINT count, const std::function<D3DCOLOR(UINT)>& color, int tolerance) const {
    for (UINT pixel = 0; pixel < count; ++pixel) {
        for (const int shift : {0, 8, 16}) {
            const int difference =
                static_cast<int>(picture_.at(pixel) >> shift & 0xff) - static_cast<int>(color(pixel) >> shift & 0xff);
            if (std::abs(difference) > tolerance)
                throw std::runtime_error("pixel " + std::to_string(pixel) + " is wrong");
        }
    }
}

}  // namespace tidepool::bench
