// The shaders of the two passes.
#pragma once

#include <string_view>

namespace shadows {

// c0-c3: to the sun's clip space.
constexpr std::string_view kCasterVertexShader = R"(
    vs_2_0
    dcl_position v0
    m4x4 r0, v0, c0
    mov oPos, r0
    mov oT0, r0.z
)";

constexpr std::string_view kCasterPixelShader = R"(
    ps_2_0
    dcl t0
    mov oC0, t0
)";

// c0-c3: to clip space. c4-c7: to the world. c8-c11: from the world to the shadow map. c12: the eye.
constexpr std::string_view kLitVertexShader = R"(
    vs_3_0
    def c13, 0.04, 0, 0, 0
    dcl_position v0
    dcl_normal v1
    dcl_position o0
    dcl_texcoord0 o1.xyz
    dcl_texcoord1 o2.xyz
    dcl_texcoord2 o3.xyz
    m4x4 o0, v0, c0
    m4x4 r0, v0, c4
    m3x3 r1.xyz, v1, c4
    nrm r2.xyz, r1
    mov o1.xyz, r2
    add o2.xyz, c12, -r0
    mad r0.xyz, r2, c13.x, r0       // Off the surface, so that it does not shadow itself.
    m4x3 o3.xyz, r0, c8
)";

// c0: towards the sun. c1: sunlight. c2: skylight. c3: the colour, and how glossy it is. c4: the map's size, and 1 over
// it.
constexpr std::string_view kLitPixelShader = R"(
    ps_3_0
    def c5, 0, 1, 0.5, 48
    dcl_texcoord0 v0.xyz
    dcl_texcoord1 v1.xyz
    dcl_texcoord2 v2.xyz
    dcl_2d s0

    // Compare with the four nearest texels, and blend the answers.
    mad r0.xy, v2, c4.x, -c5.z
    frc r1.xy, r0
    add r0.xy, r0, -r1
    add r0.xy, r0, c5.z
    mul r0.xy, r0, c4.y
    mov r7.xy, c5
    texld r2, r0, s0
    mad r3.xy, r7.yx, c4.y, r0
    texld r4, r3, s0
    mov r2.y, r4.x
    mad r3.xy, r7.xy, c4.y, r0
    texld r4, r3, s0
    mov r2.z, r4.x
    add r3.xy, r0, c4.y
    texld r4, r3, s0
    mov r2.w, r4.x
    add r2, r2, -v2.z
    cmp r2, r2, c5.y, c5.x
    lrp r3.xy, r1.y, r2.zw, r2.xy
    lrp r6.w, r1.x, r3.y, r3.x

    nrm r0.xyz, v0
    nrm r1.xyz, v1
    add r1.xyz, r1, c0
    nrm r2.xyz, r1
    dp3_sat r3.x, r0, c0
    dp3_sat r3.y, r0, r2
    pow r4.x, r3.y, c5.w
    mul r6.w, r6.w, r3.x
    mul r6.xyz, c1, r6.w
    add r5.xyz, r6, c2
    mul r5.xyz, r5, c3
    mul r4.x, r4.x, c3.w
    mad oC0.xyz, r6, r4.x, r5
    mov oC0.w, c5.y
)";

}  // namespace shadows
