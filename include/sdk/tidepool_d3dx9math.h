/* Names of Microsoft's d3dx9math.h that MinGW-w64's lacks. */
#if defined(__D3DX9MATH_INL__) && !defined(TIDEPOOL_D3DX9MATH_H)
#define TIDEPOOL_D3DX9MATH_H

#include <float.h>

#define D3DX_16F_DIG 3
#define D3DX_16F_EPSILON 4.8875809e-4f
#define D3DX_16F_MANT_DIG 11
#define D3DX_16F_MAX 6.550400e+004
#define D3DX_16F_MAX_10_EXP 4
#define D3DX_16F_MAX_EXP 15
#define D3DX_16F_MIN 6.1035156e-5f
#define D3DX_16F_MIN_10_EXP (-4)
#define D3DX_16F_MIN_EXP (-14)
#define D3DX_16F_RADIX 2
#define D3DX_16F_ROUNDS 1

#ifdef __cplusplus
typedef struct alignas(16) D3DXMATRIXA16 : public D3DXMATRIX {
    using D3DXMATRIX::D3DXMATRIX;
    D3DXMATRIXA16() {}
    D3DXMATRIXA16(const D3DMATRIX& matrix) : D3DXMATRIX(matrix) {}
} D3DXMATRIXA16;

inline D3DXPLANE operator*(const D3DXPLANE& plane, FLOAT scale) {
    return D3DXPLANE(plane.a * scale, plane.b * scale, plane.c * scale, plane.d * scale);
}
inline D3DXPLANE operator*(FLOAT scale, const D3DXPLANE& plane) {
    return plane * scale;
}
inline D3DXPLANE operator/(const D3DXPLANE& plane, FLOAT divisor) {
    return plane * (1.0f / divisor);
}
inline D3DXPLANE& operator*=(D3DXPLANE& plane, FLOAT scale) {
    return plane = plane * scale;
}
inline D3DXPLANE& operator/=(D3DXPLANE& plane, FLOAT divisor) {
    return plane = plane / divisor;
}
#else
typedef D3DXMATRIX D3DXMATRIXA16 __attribute__((aligned(16)));
#endif
typedef D3DXMATRIXA16* LPD3DXMATRIXA16;

typedef struct D3DXVECTOR2_16F {
    D3DXFLOAT16 x, y;
} D3DXVECTOR2_16F, *LPD3DXVECTOR2_16F;
typedef struct D3DXVECTOR3_16F {
    D3DXFLOAT16 x, y, z;
} D3DXVECTOR3_16F, *LPD3DXVECTOR3_16F;
typedef struct D3DXVECTOR4_16F {
    D3DXFLOAT16 x, y, z, w;
} D3DXVECTOR4_16F, *LPD3DXVECTOR4_16F;

static inline D3DXPLANE* D3DXPlaneScale(D3DXPLANE* out, const D3DXPLANE* plane, FLOAT scale) {
    if (!out || !plane) return NULL;
    out->a = plane->a * scale;
    out->b = plane->b * scale;
    out->c = plane->c * scale;
    out->d = plane->d * scale;
    return out;
}

EXTERN_C FLOAT* WINAPI D3DXSHMultiply5(FLOAT* out, const FLOAT* a, const FLOAT* b);
EXTERN_C FLOAT* WINAPI D3DXSHMultiply6(FLOAT* out, const FLOAT* a, const FLOAT* b);
EXTERN_C HRESULT WINAPI D3DXSHProjectCubeMap(UINT order, struct IDirect3DCubeTexture9* texture, FLOAT* red,
                                             FLOAT* green, FLOAT* blue);

#endif
