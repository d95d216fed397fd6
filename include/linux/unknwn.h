/* GUIDs, IUnknown and the macros that declare COM interfaces for C and C++, for Linux. */
#ifndef TIDEPOOL_UNKNWN_H
#define TIDEPOOL_UNKNWN_H

#include "windows.h"

typedef struct _GUID {
    uint32_t Data1;
    uint16_t Data2, Data3;
    uint8_t Data4[8];
} GUID, IID, CLSID, *LPGUID;

/* Each file gets its own copy, so that there is no dxguid library to link. */
#define DEFINE_GUID(name, a, b, c, ...) static const GUID name __attribute__((unused)) = {a, b, c, {__VA_ARGS__}}

#define interface struct

#ifdef __cplusplus
#define EXTERN_C extern "C"
typedef const GUID &REFGUID, &REFIID, &REFCLSID;
extern "C++" {
inline bool operator==(const GUID& a, const GUID& b) {
    return memcmp(&a, &b, sizeof(GUID)) == 0;
}
inline bool operator!=(const GUID& a, const GUID& b) {
    return !(a == b);
}
}
#define IsEqualGUID(a, b) ((a) == (b))
#else
#define EXTERN_C extern
typedef const GUID *REFGUID, *REFIID, *REFCLSID;
#define IsEqualGUID(a, b) (memcmp((a), (b), sizeof(GUID)) == 0)
#endif
#define IsEqualIID(a, b) IsEqualGUID(a, b)

#if defined(__cplusplus) && !defined(CINTERFACE)
#define STDMETHOD(method) virtual HRESULT method
#define STDMETHOD_(type, method) virtual type method
#define PURE = 0
#define THIS_
#define THIS void
#define DECLARE_INTERFACE(name) struct name
#define DECLARE_INTERFACE_(name, base) struct name : public base
#else
#define STDMETHOD(method) HRESULT(*method)
#define STDMETHOD_(type, method) type(*method)
#define PURE
#define THIS_ INTERFACE *This,
#define THIS INTERFACE* This
#define DECLARE_INTERFACE(name)           \
    typedef struct name {                 \
        const struct name##Vtbl* lpVtbl;  \
    } name;                               \
    typedef struct name##Vtbl name##Vtbl; \
    struct name##Vtbl
#define DECLARE_INTERFACE_(name, base) DECLARE_INTERFACE(name)
#endif
#define DECLARE_INTERFACE_IID_(name, base, iid) DECLARE_INTERFACE_(name, base)
#define STDAPI EXTERN_C HRESULT
#define STDMETHODIMP HRESULT
#define STDMETHODIMP_(type) type

DEFINE_GUID(IID_IUnknown, 0, 0, 0, 0xc0, 0, 0, 0, 0, 0, 0, 0x46);

#define INTERFACE IUnknown
DECLARE_INTERFACE(IUnknown) {
    STDMETHOD(QueryInterface)(THIS_ REFIID id, void** object) PURE;
    STDMETHOD_(ULONG, AddRef)(THIS) PURE;
    STDMETHOD_(ULONG, Release)(THIS) PURE;
};
#undef INTERFACE
typedef struct IUnknown* LPUNKNOWN;

#endif
