// Quaternions. In D3DX, a * b turns by a and then by b.
#include <algorithm>

#include "d3dx/math/algebra.hpp"

using namespace tidepool::d3dx;

namespace {

D3DXVECTOR3 imaginary_part(const D3DXQUATERNION& q) {
    return {q.x, q.y, q.z};
}

D3DXQUATERNION quaternion_of(const D3DXVECTOR3& imaginary, float real) {
    return {imaginary.x, imaginary.y, imaginary.z, real};
}

D3DXQUATERNION about_axis(const D3DXVECTOR3& unit_axis, float angle) {
    return quaternion_of(unit_axis * std::sin(angle / 2), std::cos(angle / 2));
}

D3DXQUATERNION slerp(const D3DXQUATERNION& from, const D3DXQUATERNION& to, float t) {
    const float signed_cosine = D3DXQuaternionDot(&from, &to);
    const float cosine = std::fabs(signed_cosine);
    float from_weight = 1 - t;
    float to_weight = t;
    // Closer than this the arc is a line to within a float's precision, and its sine is too small to divide by.
    if (cosine < 1 - 1e-5F) {
        const float angle = std::acos(cosine);
        from_weight = std::sin(angle * from_weight) / std::sin(angle);
        to_weight = std::sin(angle * to_weight) / std::sin(angle);
    }
    return from * from_weight + to * (signed_cosine < 0 ? -to_weight : to_weight);
}

// Of q and -q, which are one rotation.
D3DXQUATERNION nearer_to(const D3DXQUATERNION& anchor, const D3DXQUATERNION& q) {
    return D3DXQuaternionDot(&anchor, &q) < 0 ? -q : q;
}

D3DXQUATERNION squad_control_point(const D3DXQUATERNION& before, const D3DXQUATERNION& at,
                                   const D3DXQUATERNION& after) {
    D3DXQUATERNION inverse;
    D3DXQuaternionInverse(&inverse, &at);
    D3DXQUATERNION backward = inverse * before;
    D3DXQUATERNION forward = inverse * after;
    D3DXQUATERNION tangent = (*D3DXQuaternionLn(&backward, &backward) + *D3DXQuaternionLn(&forward, &forward)) * -0.25F;
    return at * *D3DXQuaternionExp(&tangent, &tangent);
}

}  // namespace

D3DXQUATERNION* WINAPI D3DXQuaternionMultiply(D3DXQUATERNION* out, const D3DXQUATERNION* a, const D3DXQUATERNION* b) {
    const D3DXVECTOR3 u = imaginary_part(*a);
    const D3DXVECTOR3 v = imaginary_part(*b);
    return assign(out, quaternion_of(u * b->w + v * a->w + cross(v, u), a->w * b->w - dot(u, v)));
}

D3DXQUATERNION* WINAPI D3DXQuaternionNormalize(D3DXQUATERNION* out, const D3DXQUATERNION* in) {
    return store(out, divided_by_length(load4(*in), D3DXQuaternionLength(in)));
}

D3DXQUATERNION* WINAPI D3DXQuaternionInverse(D3DXQUATERNION* out, const D3DXQUATERNION* in) {
    return store(out, divided_by_length(Float4{-in->x, -in->y, -in->z, in->w}, D3DXQuaternionLengthSq(in)));
}

D3DXQUATERNION* WINAPI D3DXQuaternionLn(D3DXQUATERNION* out, const D3DXQUATERNION* in) {
    const float factor = std::fabs(in->w) >= 1 ? 1 : std::acos(in->w) / std::sqrt(1 - in->w * in->w);
    return assign(out, quaternion_of(imaginary_part(*in) * factor, 0));
}

D3DXQUATERNION* WINAPI D3DXQuaternionExp(D3DXQUATERNION* out, const D3DXQUATERNION* in) {
    const D3DXVECTOR3 axis = imaginary_part(*in);
    const float angle = D3DXVec3Length(&axis);
    return assign(out, quaternion_of(angle == 0 ? axis : axis * (std::sin(angle) / angle), std::cos(angle)));
}

D3DXQUATERNION* WINAPI D3DXQuaternionRotationAxis(D3DXQUATERNION* out, const D3DXVECTOR3* axis, float angle) {
    return assign(out, about_axis(normalized(*axis), angle));
}

D3DXQUATERNION* WINAPI D3DXQuaternionRotationYawPitchRoll(D3DXQUATERNION* out, float yaw, float pitch, float roll) {
    return assign(out, about_axis({0, 0, 1}, roll) * about_axis({1, 0, 0}, pitch) * about_axis({0, 1, 0}, yaw));
}

// Solves for the real part if the trace allows, and otherwise for the axis with the largest diagonal element.
D3DXQUATERNION* WINAPI D3DXQuaternionRotationMatrix(D3DXQUATERNION* out, const D3DXMATRIX* matrix) {
    const auto& m = matrix->m;
    const float trace = m[0][0] + m[1][1] + m[2][2];
    if (trace > 0) {
        const float root = 2 * std::sqrt(trace + 1);
        const D3DXVECTOR3 skew(m[1][2] - m[2][1], m[2][0] - m[0][2], m[0][1] - m[1][0]);
        return assign(out, quaternion_of(skew / root, root / 4));
    }
    int i = m[1][1] > m[0][0] ? 1 : 0;
    if (m[2][2] > m[i][i]) i = 2;
    const int j = (i + 1) % 3;
    const int k = (i + 2) % 3;
    const float root = 2 * std::sqrt(1 + m[i][i] - m[j][j] - m[k][k]);
    Float4 result = {0, 0, 0, (m[j][k] - m[k][j]) / root};
    result[i] = root / 4;
    result[j] = (m[i][j] + m[j][i]) / root;
    result[k] = (m[i][k] + m[k][i]) / root;
    return store(out, result);
}

void WINAPI D3DXQuaternionToAxisAngle(const D3DXQUATERNION* in, D3DXVECTOR3* axis, float* angle) {
    const D3DXQUATERNION q = *in;
    if (axis != nullptr) *axis = imaginary_part(q);
    if (angle != nullptr) *angle = 2 * std::acos(std::clamp(q.w, -1.0F, 1.0F));
}

D3DXQUATERNION* WINAPI D3DXQuaternionSlerp(D3DXQUATERNION* out, const D3DXQUATERNION* from, const D3DXQUATERNION* to,
                                           float t) {
    return assign(out, slerp(*from, *to, t));
}

D3DXQUATERNION* WINAPI D3DXQuaternionSquad(D3DXQUATERNION* out, const D3DXQUATERNION* from, const D3DXQUATERNION* a,
                                           const D3DXQUATERNION* b, const D3DXQUATERNION* to, float t) {
    return assign(out, slerp(slerp(*from, *to, t), slerp(*a, *b, t), 2 * t * (1 - t)));
}

void WINAPI D3DXQuaternionSquadSetup(D3DXQUATERNION* a, D3DXQUATERNION* b, D3DXQUATERNION* c, const D3DXQUATERNION* q0,
                                     const D3DXQUATERNION* q1, const D3DXQUATERNION* q2, const D3DXQUATERNION* q3) {
    const D3DXQUATERNION from = *q1;
    const D3DXQUATERNION before = nearer_to(from, *q0);
    const D3DXQUATERNION to = nearer_to(from, *q2);
    const D3DXQUATERNION after = nearer_to(to, *q3);
    *a = squad_control_point(before, from, to);
    *b = squad_control_point(from, to, after);
    *c = to;
}

D3DXQUATERNION* WINAPI D3DXQuaternionBaryCentric(D3DXQUATERNION* out, const D3DXQUATERNION* a, const D3DXQUATERNION* b,
                                                 const D3DXQUATERNION* c, float f, float g) {
    const float sum = f + g;
    return assign(out, sum == 0 ? *a : slerp(slerp(*a, *b, sum), slerp(*a, *c, sum), g / sum));
}
