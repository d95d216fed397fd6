// The textures of the room itself.
#pragma once

#include "pictures.hpp"

namespace gallery {

struct Decor {
    explicit Decor(IDirect3DDevice9& device);

    // A mat, a frame and its shadow around a clear centre. Having the edges in a texture smooths them.
    // Its outer kBorder on each side keeps its size, and the rest is stretched.
    Texture frame;
    static constexpr float kBorder = 0.375F;
    // The part of that border that lies outside the picture.
    static constexpr float kOutside = 0.7F;

    Texture wall;   // One lamp's width, from ceiling to floor.
    Texture floor;  // As wide, from the wall outward. Its alpha lets the reflection through.
};

}  // namespace gallery
