// Real spherical harmonics with the Condon-Shortley phase. Order n has bands 0 to n - 1, and n * n coefficients.
#pragma once

#include <d3dx9.h>

#include <array>

namespace tidepool::d3dx {

using Harmonics = std::array<double, D3DXSH_MAXORDER * D3DXSH_MAXORDER>;

constexpr int harmonic_index(int band, int m) {
    return band * (band + 1) + m;
}

constexpr bool is_harmonic_order(UINT order) {
    return order >= D3DXSH_MINORDER && order <= D3DXSH_MAXORDER;
}

// The basis functions as polynomials, so a direction is not normalised. The order is at most D3DXSH_MAXORDER.
Harmonics harmonics_at(UINT order, double x, double y, double z);

}  // namespace tidepool::d3dx
