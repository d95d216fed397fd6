// An endless wall of framed pictures above a polished floor, drawn with the fixed-function pipeline.
#pragma once

#include <d3dx9.h>

#include <vector>

#include "decor.hpp"
#include "pictures.hpp"

namespace gallery {

// The wall is the plane z = 0, with x along it and y up. The floor is y = 0.
struct Area {
    float left = 0;
    float top = 0;
    float right = 0;
    float bottom = 0;
};

class Wall {
public:
    Wall(IDirect3DDevice9& device, std::vector<Picture> pictures);

    // The distance after which the pictures repeat.
    float length() const { return length_; }

    // Draws the view from `distance` along the wall.
    void draw(float distance, example::Size size);

private:
    struct Hanging {
        IDirect3DTexture9* texture;
        Area area;
    };

    void hang();
    void set_state();
    std::vector<Hanging> visible(const D3DXMATRIX& view_projection, float from, float to) const;
    void draw_wall(std::span<const Hanging> hangings, float from, float to);

    IDirect3DDevice9& device_;
    std::vector<Picture> pictures_;
    Decor decor_;
    std::vector<Hanging> hangings_;
    float length_ = 0;
};

}  // namespace gallery
