/* What MinGW-w64's d3dx9tex.h lacks. */
#ifndef TIDEPOOL_D3DX9TEX_H
#define TIDEPOOL_D3DX9TEX_H

#ifdef __cplusplus
extern "C" {
#endif

HRESULT WINAPI D3DXSaveVolumeToFileInMemory(struct ID3DXBuffer** destbuffer, D3DXIMAGE_FILEFORMAT destformat,
                                            struct IDirect3DVolume9* srcvolume, const PALETTEENTRY* srcpalette,
                                            const D3DBOX* srcbox);

#ifdef __cplusplus
}
#endif

#endif
