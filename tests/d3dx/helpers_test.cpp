// The small functions that need no device.
#include <d3dx9.h>
#include <gtest/gtest.h>

#include <random>

#include "d3dx_textures/d3dx_test.hpp"

namespace {

TEST(Declarators, EveryFvfSurvivesARoundTrip) {
    const DWORD positions[] = {0,
                               D3DFVF_XYZ,
                               D3DFVF_XYZRHW,
                               D3DFVF_XYZB1,
                               D3DFVF_XYZB4,
                               D3DFVF_XYZB1 | D3DFVF_LASTBETA_UBYTE4,
                               D3DFVF_XYZB2 | D3DFVF_LASTBETA_D3DCOLOR,
                               D3DFVF_XYZB5 | D3DFVF_LASTBETA_UBYTE4};
    std::mt19937 random(3);
    for (int i = 0; i < 1000; ++i) {
        const DWORD textures = random() % 9;
        DWORD fvf = positions[i % std::size(positions)] | (random() & 0xf0) | (textures << D3DFVF_TEXCOUNT_SHIFT);
        fvf |= (random() & ((1U << (2 * textures)) - 1)) << 16;
        D3DVERTEXELEMENT9 elements[MAX_FVF_DECL_SIZE];
        DWORD back = 0;
        ASSERT_EQ(D3DXDeclaratorFromFVF(fvf, elements), D3D_OK) << fvf;
        ASSERT_EQ(D3DXFVFFromDeclarator(elements, &back), D3D_OK) << fvf;
        EXPECT_EQ(back, fvf);
        EXPECT_EQ(D3DXGetDeclVertexSize(elements, 0), D3DXGetFVFVertexSize(fvf));
    }
}

TEST(Declarators, LayOutAVertexInOrder) {
    const DWORD fvf = D3DFVF_XYZB2 | D3DFVF_LASTBETA_D3DCOLOR | D3DFVF_SPECULAR | D3DFVF_TEX1 | D3DFVF_TEXCOORDSIZE3(0);
    D3DVERTEXELEMENT9 expected[] = {{0, 0, D3DDECLTYPE_FLOAT3, 0, D3DDECLUSAGE_POSITION, 0},
                                    {0, 12, D3DDECLTYPE_FLOAT1, 0, D3DDECLUSAGE_BLENDWEIGHT, 0},
                                    {0, 16, D3DDECLTYPE_D3DCOLOR, 0, D3DDECLUSAGE_BLENDINDICES, 0},
                                    {0, 20, D3DDECLTYPE_D3DCOLOR, 0, D3DDECLUSAGE_COLOR, 1},
                                    {0, 24, D3DDECLTYPE_FLOAT3, 0, D3DDECLUSAGE_TEXCOORD, 0},
                                    D3DDECL_END()};
    D3DVERTEXELEMENT9 elements[MAX_FVF_DECL_SIZE];
    ASSERT_EQ(D3DXDeclaratorFromFVF(fvf, elements), D3D_OK);
    EXPECT_EQ(memcmp(elements, expected, sizeof(expected)), 0);
    EXPECT_EQ(D3DXGetDeclLength(elements), 5U);
    EXPECT_EQ(D3DXGetFVFVertexSize(fvf), 36U);

    DWORD back = 0;
    expected[4].Offset += 4;
    EXPECT_EQ(D3DXFVFFromDeclarator(expected, &back), D3DERR_INVALIDCALL);
    for (const DWORD bad : {D3DFVF_XYZW, D3DFVF_XYZB5, 0x900})
        EXPECT_EQ(D3DXDeclaratorFromFVF(bad, elements), D3DERR_INVALIDCALL);
}

TEST(Bytecode, DataThatLooksLikeTheEndIsSteppedOver) {
    const DWORD name = MAKEFOURCC('N', 'O', 'T', 'E');
    const DWORD code[] = {D3DVS_VERSION(2, 0),  0x05000030, 0xf00f0000, 0xffff,    0xfffe, 0, 0,
                          D3DSHADER_COMMENT(2), name,       0xffff,     D3DSIO_END};
    EXPECT_EQ(D3DXGetShaderSize(code), sizeof(code));
    EXPECT_EQ(D3DXGetShaderVersion(code), D3DVS_VERSION(2, 0));
    const void* data = nullptr;
    UINT size = 0;
    EXPECT_EQ(D3DXFindShaderComment(code, name, &data, &size), D3D_OK);
    EXPECT_EQ(data, code + 9);
    EXPECT_EQ(size, 4U);
    EXPECT_EQ(D3DXFindShaderComment(code, 1, &data, &size), S_FALSE);
}

TEST(Frames, AreFoundAndCounted) {
    char arm_name[] = "arm";
    char hand_name[] = "hand";
    D3DXFRAME hand = {.Name = hand_name};
    D3DXFRAME arm = {.Name = arm_name, .pFrameFirstChild = &hand};
    const D3DXFRAME root = {.pFrameSibling = &arm};
    EXPECT_EQ(D3DXFrameFind(&root, "hand"), &hand);
    EXPECT_EQ(D3DXFrameFind(&root, "leg"), nullptr);
    EXPECT_EQ(D3DXFrameNumNamedMatrices(&root), 2U);
}

TEST(Exports, WhatIsMissingSaysSo) {
    ID3DXEffectPool* pool = nullptr;
    const std::string log = tidepool::testing::d3dx_log_of([&] {
        EXPECT_EQ(D3DXCreateEffectPool(&pool), E_NOTIMPL);
        EXPECT_EQ(D3DXCreateTeapot(nullptr, nullptr, nullptr), E_NOTIMPL);
        EXPECT_EQ(D3DXCreateFontIndirectA(nullptr, nullptr, nullptr), E_NOTIMPL);
        EXPECT_EQ(D3DXCompileShader("", 0, nullptr, nullptr, "main", "ps_2_0", 0, nullptr, nullptr, nullptr),
                  E_NOTIMPL);
    });
    EXPECT_EQ(pool, nullptr);
    for (const char* name :
         {"D3DXCreateEffectPool", "D3DXCreateTeapot", "D3DXCreateFontIndirectA", "D3DXCompileShader"}) {
        EXPECT_TRUE(tidepool::testing::mentions(log, std::string("error: ") + name));
    }
    EXPECT_TRUE(D3DXCheckVersion(D3D_SDK_VERSION, D3DX_SDK_VERSION));
    EXPECT_FALSE(D3DXCheckVersion(D3D_SDK_VERSION, 24));
}

}  // namespace
