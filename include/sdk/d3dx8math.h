/* D3DX 8's maths. Its types, operators and functions are D3DX 9's, so they are declared once, in d3dx9math.h. */
#include "d3dx8.h"

#ifndef __D3DX8MATH_H__
#define __D3DX8MATH_H__

/* The first keeps the rest of Direct3D 9 out. The two viewports have one layout. */
#define __D3DX9_H__
#define D3DVIEWPORT9 D3DVIEWPORT8
#include "d3dx9math.h"
#undef D3DVIEWPORT9

#ifdef __cplusplus
extern "C" {
#endif

FLOAT WINAPI D3DXMatrixfDeterminant(const D3DXMATRIX* matrix);

/* From d3dx8mesh.h: the functions that need no mesh. */
UINT WINAPI D3DXGetFVFVertexSize(DWORD fvf);
BOOL WINAPI D3DXIntersectTri(const D3DXVECTOR3* p0, const D3DXVECTOR3* p1, const D3DXVECTOR3* p2,
                             const D3DXVECTOR3* origin, const D3DXVECTOR3* direction, FLOAT* u, FLOAT* v,
                             FLOAT* distance);
BOOL WINAPI D3DXBoxBoundProbe(const D3DXVECTOR3* least, const D3DXVECTOR3* most, const D3DXVECTOR3* origin,
                              const D3DXVECTOR3* direction);
BOOL WINAPI D3DXSphereBoundProbe(const D3DXVECTOR3* centre, FLOAT radius, const D3DXVECTOR3* origin,
                                 const D3DXVECTOR3* direction);

#ifdef __cplusplus
}
#endif

#endif
