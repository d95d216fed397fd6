#include "shadows/scene.hpp"

#include <cmath>
#include <stdexcept>

#include "shadows/shaders.hpp"

namespace shadows {
namespace {

using example::check;
using example::Com;
using example::Out;

constexpr UINT kMapSize = 1024;
constexpr D3DCOLOR kSky = D3DCOLOR_XRGB(150, 190, 225);
constexpr float kLight[][4] = {
    {-0.48F, 0.8F, 0.36F, 0},  // Towards the sun.
    {0.8F, 0.7F, 0.55F, 0},    // Sunlight.
    {0.3F, 0.35F, 0.45F, 0},   // Skylight.
};

Com<ID3DXBuffer> assemble(std::string_view source) {
    Com<ID3DXBuffer> code;
    Com<ID3DXBuffer> errors;
    const HRESULT result = D3DXAssembleShader(source.data(), static_cast<UINT>(source.size()), nullptr, nullptr, 0,
                                              Out(code), Out(errors));
    if (FAILED(result) && errors) throw std::runtime_error(static_cast<const char*>(errors->GetBufferPointer()));
    check(result, "assemble a shader");
    return code;
}

D3DXMATRIX looking_from(const D3DXVECTOR3& eye) {
    const D3DXVECTOR3 centre(0, 0.5F, 0);
    const D3DXVECTOR3 up(0, 1, 0);
    D3DXMATRIX view;
    return *D3DXMatrixLookAtLH(&view, &eye, &centre, &up);
}

D3DXVECTOR3 eye_at(const example::Frame& frame) {
    const auto angle = static_cast<float>(frame.seconds * 0.2);
    return {11 * std::sin(angle), 6.5F, -11 * std::cos(angle)};
}

D3DXMATRIX sun_camera() {
    D3DXMATRIX projection;
    return looking_from(D3DXVECTOR3(kLight[0]) * 12) * *D3DXMatrixOrthoLH(&projection, 16, 16, 2, 22);
}

D3DXMATRIX placed(const D3DXVECTOR3& size, const D3DXVECTOR3& at, float yaw = 0, float pitch = 0) {
    D3DXMATRIX scale;
    D3DXMATRIX turn;
    D3DXMATRIX move;
    return *D3DXMatrixScaling(&scale, size.x, size.y, size.z) * *D3DXMatrixRotationYawPitchRoll(&turn, yaw, pitch, 0) *
           *D3DXMatrixTranslation(&move, at.x, at.y, at.z);
}

}  // namespace

D3DXMATRIX camera_at(const example::Frame& frame) {
    const float aspect = static_cast<float>(frame.size.width) / static_cast<float>(frame.size.height);
    D3DXMATRIX projection;
    return looking_from(eye_at(frame)) * *D3DXMatrixPerspectiveFovLH(&projection, 0.7F, aspect, 1, 40);
}

Scene::Scene(IDirect3DDevice9& device)
    : device_(device),
      cube_(make_cube(device)),
      sphere_(make_torus(device, 0, 1)),
      torus_(make_torus(device, 1, 0.35F)),
      caster_(make_pass(kCasterVertexShader, kCasterPixelShader)),
      lit_(make_pass(kLitVertexShader, kLitPixelShader)) {
    create_shadow_map();
}

Scene::Pass Scene::make_pass(std::string_view vertex, std::string_view pixel) const {
    Pass pass;
    check(device_.CreateVertexShader(static_cast<const DWORD*>(assemble(vertex)->GetBufferPointer()), Out(pass.vertex)),
          "create a vertex shader");
    check(device_.CreatePixelShader(static_cast<const DWORD*>(assemble(pixel)->GetBufferPointer()), Out(pass.pixel)),
          "create a pixel shader");
    return pass;
}

void Scene::create_shadow_map() {
    check(device_.CreateTexture(kMapSize, kMapSize, 1, D3DUSAGE_RENDERTARGET, D3DFMT_R32F, D3DPOOL_DEFAULT,
                                Out(shadow_map_), nullptr),
          "create the shadow map");
    check(device_.CreateDepthStencilSurface(kMapSize, kMapSize, D3DFMT_D16, D3DMULTISAMPLE_NONE, 0, TRUE,
                                            Out(shadow_depth_), nullptr),
          "create the shadow map's depth buffer");
}

void Scene::release_default_resources() {
    shadow_map_.reset();
    shadow_depth_.reset();
}

Scene::Things Scene::things_at(float seconds) const {
    const D3DXVECTOR3 unit(1, 1, 1);
    return {{
        {cube_, placed({5, 0.2F, 5}, {0, -0.2F, 0}), {0.9F, 0.85F, 0.75F, 0}},
        {cube_, placed({0.8F, 1, 0.8F}, {-2.5F, 1, -1.5F}), {0.85F, 0.3F, 0.2F, 0}},
        {cube_, placed({0.3F, 1.6F, 0.3F}, {-3, 1.6F, 3}, 0.5F), {0.9F, 0.9F, 0.9F, 0.2F}},
        {sphere_, placed(unit, {2.8F, 1, -1}), {0.15F, 0.45F, 0.85F, 1}},
        {sphere_,
         placed(unit * 0.4F, {0.5F, 0.4F + std::fabs(std::sin(seconds * 2)), -3.2F}),
         {0.3F, 0.75F, 0.4F, 0.6F}},
        {torus_, placed(unit, {0, 2, 1.8F}, seconds * 0.6F, 1 + seconds * 0.4F), {0.95F, 0.7F, 0.15F, 0.8F}},
    }};
}

void Scene::draw(const example::Frame& frame) {
    const Things things = things_at(static_cast<float>(frame.seconds));
    Com<IDirect3DSurface9> back_buffer;
    Com<IDirect3DSurface9> depth_buffer;
    check(device_.GetRenderTarget(0, Out(back_buffer)), "get the back buffer");
    check(device_.GetDepthStencilSurface(Out(depth_buffer)), "get the depth buffer");
    draw_shadow_map(things);
    device_.SetRenderTarget(0, back_buffer.get());
    device_.SetDepthStencilSurface(depth_buffer.get());
    draw_lit(things, frame);
}

void Scene::use(const Pass& pass) {
    device_.SetVertexShader(pass.vertex.get());
    device_.SetPixelShader(pass.pixel.get());
}

// m4x4 takes a matrix's columns.
void Scene::set_matrix(UINT first_register, const D3DXMATRIX& matrix) {
    D3DXMATRIX columns;
    device_.SetVertexShaderConstantF(first_register, *D3DXMatrixTranspose(&columns, &matrix), 4);
}

void Scene::draw_shadow_map(const Things& things) {
    Com<IDirect3DSurface9> target;
    check(shadow_map_->GetSurfaceLevel(0, Out(target)), "get the shadow map's surface");
    device_.SetRenderTarget(0, target.get());
    device_.SetDepthStencilSurface(shadow_depth_.get());
    device_.Clear(0, nullptr, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, 0xffffffff, 1, 0);
    use(caster_);
    const D3DXMATRIX sun = sun_camera();
    for (const Thing& thing : things) {
        set_matrix(0, thing.world * sun);
        thing.mesh.draw(device_);
    }
}

void Scene::draw_lit(const Things& things, const example::Frame& frame) {
    // From clip space to texture coordinates, in which a texel's centre is half a texel further on.
    constexpr float kCentre = 0.5F + 0.5F / kMapSize;
    constexpr float kMap[] = {kMapSize, 1.F / kMapSize, 0, 0};
    device_.Clear(0, nullptr, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, kSky, 1, 0);
    use(lit_);
    set_matrix(8, sun_camera() * placed({0.5F, -0.5F, 1}, {kCentre, kCentre, 0}));
    const D3DXVECTOR3 eye = eye_at(frame);
    device_.SetVertexShaderConstantF(12, D3DXVECTOR4(eye.x, eye.y, eye.z, 1), 1);
    device_.SetPixelShaderConstantF(0, kLight[0], 3);
    device_.SetPixelShaderConstantF(4, kMap, 1);
    device_.SetTexture(0, shadow_map_.get());
    const D3DXMATRIX camera = camera_at(frame);
    for (const Thing& thing : things) {
        set_matrix(0, thing.world * camera);
        set_matrix(4, thing.world);
        device_.SetPixelShaderConstantF(3, thing.color, 1);
        thing.mesh.draw(device_);
    }
    device_.SetTexture(0, nullptr);
}

}  // namespace shadows
