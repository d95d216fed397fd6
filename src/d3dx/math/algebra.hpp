// Values for the maths functions to compute with. Each reads all of its inputs before it writes, since an output may
// be one of them.
#pragma once

#include <d3dx9.h>

#include <cmath>
#include <cstring>
#include <type_traits>

namespace tidepool::d3dx {

// Four floats in one SIMD register.
using Float4 = float __attribute__((vector_size(16)));

inline Float4 load4(const float* values) {
    Float4 loaded;
    std::memcpy(&loaded, values, sizeof(loaded));
    return loaded;
}

// Stores as many leading components as T has.
template <typename T>
T* store(T* out, const Float4& value) {
    std::memcpy(static_cast<void*>(out), &value, sizeof(T));
    return out;
}

template <typename T>
T* assign(T* out, const std::type_identity_t<T>& value) {
    *out = value;
    return out;
}

inline Float4 transformed(float x, float y, float z, float w, const D3DXMATRIX& matrix) {
    return x * load4(matrix.m[0]) + y * load4(matrix.m[1]) + z * load4(matrix.m[2]) + w * load4(matrix.m[3]);
}

inline float dot(const D3DXVECTOR3& a, const D3DXVECTOR3& b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

inline D3DXVECTOR3 cross(const D3DXVECTOR3& a, const D3DXVECTOR3& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

// A vector with no length stays zero.
template <typename Vector>
Vector divided_by_length(const Vector& vector, float length) {
    return length == 0 ? vector * 0.0F : vector / length;
}

inline D3DXVECTOR3 normalized(const D3DXVECTOR3& vector) {
    return divided_by_length(vector, std::sqrt(dot(vector, vector)));
}

inline D3DXMATRIX identity_matrix() {
    return {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
}

inline D3DXMATRIX scaling_matrix(float x, float y, float z) {
    return {x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0, 0, 0, 0, 1};
}

inline D3DXMATRIX translation_matrix(const D3DXVECTOR3& by) {
    return {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, by.x, by.y, by.z, 1};
}

// Applies `function` to `count` values that lie `in_stride` bytes apart.
template <typename Out, typename In, typename Function>
Out* for_each_strided(Out* out, UINT out_stride, const In* in, UINT in_stride, UINT count, Function function) {
    for (size_t i = 0; i < count; ++i) {
        // A packed vertex need not be aligned.
        In value;
        Out result;
        std::memcpy(static_cast<void*>(&value), reinterpret_cast<const char*>(in) + i * in_stride, sizeof(In));
        function(&result, &value);
        std::memcpy(reinterpret_cast<char*>(out) + i * out_stride, &result, sizeof(Out));
    }
    return out;
}

template <auto Transform, typename Out, typename In>
Out* transform_array(Out* out, UINT out_stride, const In* in, UINT in_stride, const D3DXMATRIX* matrix, UINT count) {
    if (count == 0) return out;
    const D3DXMATRIX local = *matrix;  // Stays in registers, since no store can change it.
    return for_each_strided(out, out_stride, in, in_stride, count,
                            [&](Out* result, const In* value) { Transform(result, value, &local); });
}

}  // namespace tidepool::d3dx
