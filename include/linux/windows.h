/* The part of the Windows headers that Direct3D's declarations rest on, for Linux. Integers have their Windows
 * sizes. WCHAR is wchar_t, so that L"" literals work, and an HWND is an SDL_Window*. */
#ifndef TIDEPOOL_WINDOWS_H
#define TIDEPOOL_WINDOWS_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <wchar.h>

#define WINAPI
#define APIENTRY
#define CALLBACK
#define STDMETHODCALLTYPE
#define CONST const
#define VOID void
#define TRUE 1
#define FALSE 0
#define MAX_PATH 260

typedef char CHAR, *LPSTR;
typedef const char* LPCSTR;
typedef wchar_t WCHAR, *LPWSTR;
typedef const wchar_t* LPCWSTR;
typedef uint8_t BYTE, UCHAR, UINT8, *LPBYTE;
typedef int16_t SHORT, INT16;
typedef uint16_t WORD, USHORT, UINT16;
typedef int32_t INT, INT32, LONG, BOOL, WINBOOL, HRESULT;
typedef uint32_t UINT, UINT32, ULONG, DWORD, *LPDWORD;
typedef int64_t LONGLONG, INT64;
typedef uint64_t ULONGLONG, UINT64;
typedef intptr_t INT_PTR, LONG_PTR;
typedef uintptr_t UINT_PTR, ULONG_PTR, DWORD_PTR;
typedef size_t SIZE_T;
typedef float FLOAT;
typedef double DOUBLE;
typedef void *PVOID, *LPVOID, *HANDLE, *HWND, *HDC, *HFONT, *HMONITOR, *HINSTANCE, *HMODULE;
typedef const void* LPCVOID;

#ifdef UNICODE
typedef WCHAR TCHAR;
#define TEXT(text) L##text
#define __MINGW_NAME_AW(name) name##W
#else
typedef CHAR TCHAR;
#define TEXT(text) text
#define __MINGW_NAME_AW(name) name##A
#endif
#define __MINGW_TYPEDEF_AW(name) typedef __MINGW_NAME_AW(name) name;
#define __MSABI_LONG(number) number
#define __C89_NAMELESS __extension__
#define DUMMYSTRUCTNAME
#define DUMMYUNIONNAME
typedef TCHAR* LPTSTR;
typedef const TCHAR* LPCTSTR;

typedef struct tagRECT {
    LONG left, top, right, bottom;
} RECT, *LPRECT;
typedef const RECT* LPCRECT;

typedef struct tagPOINT {
    LONG x, y;
} POINT, *LPPOINT;

typedef struct _LUID {
    DWORD LowPart;
    LONG HighPart;
} LUID;

typedef union _LARGE_INTEGER {
    __extension__ struct {
        DWORD LowPart;
        LONG HighPart;
    };
    struct {
        DWORD LowPart;
        LONG HighPart;
    } u;
    LONGLONG QuadPart;
} LARGE_INTEGER;

typedef struct tagPALETTEENTRY {
    BYTE peRed, peGreen, peBlue, peFlags;
} PALETTEENTRY, *LPPALETTEENTRY;

typedef struct _RGNDATAHEADER {
    DWORD dwSize, iType, nCount, nRgnSize;
    RECT rcBound;
} RGNDATAHEADER;

typedef struct _RGNDATA {
    RGNDATAHEADER rdh;
    char Buffer[1];
} RGNDATA;

/* Named by D3DX's font and mesh declarations. */
#define LF_FACESIZE 32
typedef struct tagTEXTMETRICA TEXTMETRICA;
typedef struct tagTEXTMETRICW TEXTMETRICW;
typedef struct _GLYPHMETRICSFLOAT GLYPHMETRICSFLOAT;
typedef struct IStream IStream;

#define ZeroMemory(destination, size) memset((destination), 0, (size))
#define CopyMemory(destination, source, size) memcpy((destination), (source), (size))
#define LOWORD(value) ((WORD)((DWORD_PTR)(value) & 0xffff))
#define HIWORD(value) ((WORD)(((DWORD_PTR)(value) >> 16) & 0xffff))

#define SUCCEEDED(result) ((HRESULT)(result) >= 0)
#define FAILED(result) ((HRESULT)(result) < 0)
#define MAKE_HRESULT(severity, facility, code) \
    ((HRESULT)(((DWORD)(severity) << 31) | ((DWORD)(facility) << 16) | (DWORD)(code)))
#define S_OK ((HRESULT)0)
#define S_FALSE ((HRESULT)1)
#define E_NOTIMPL ((HRESULT)0x80004001)
#define E_NOINTERFACE ((HRESULT)0x80004002)
#define E_POINTER ((HRESULT)0x80004003)
#define E_FAIL ((HRESULT)0x80004005)
#define E_ACCESSDENIED ((HRESULT)0x80070005)
#define E_OUTOFMEMORY ((HRESULT)0x8007000E)
#define E_INVALIDARG ((HRESULT)0x80070057)

#include "unknwn.h"

#endif
