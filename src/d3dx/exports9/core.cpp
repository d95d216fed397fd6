// The functions of d3dx9core.h.
#include <d3dx9.h>

#include "base/api_call.hpp"
#include "d3dx/buffer.hpp"

using namespace tidepool;

HRESULT WINAPI D3DXCreateBuffer(DWORD size, ID3DXBuffer** out) {
    return api_call(__func__, [&]() -> Status {
        TP_TRY(require_pointer(out, "ppBuffer"));
        TP_TRY_VALUE(buffer, d3dx::make_zeroed_buffer(size));
        *out = buffer;
        return {};
    });
}
