// Ways to make control points and to look at a generated mesh.
#pragma once

#include <gtest/gtest.h>

#include <map>
#include <random>

#include "tessellation/vertices.hpp"

namespace tidepool::tessellation {

using Point = std::array<float, 3>;

constexpr D3DVERTEXELEMENT9 element(WORD offset, D3DDECLTYPE type, D3DDECLUSAGE usage,
                                    D3DDECLMETHOD method = D3DDECLMETHOD_DEFAULT) {
    return {0, offset, static_cast<BYTE>(type), static_cast<BYTE>(method), static_cast<BYTE>(usage), 0};
}

template <typename Vertex>
std::array<Stream, 1> stream_of(const std::vector<Vertex>& vertices) {
    return {Stream{std::as_bytes(std::span(vertices)), sizeof(Vertex)}};
}

template <typename Vertex>
std::vector<Vertex> vertices_of(const Mesh& mesh) {
    std::vector<Vertex> vertices(mesh.vertices.size() * sizeof(float) / sizeof(Vertex));
    std::memcpy(static_cast<void*>(vertices.data()), mesh.vertices.data(), vertices.size() * sizeof(Vertex));
    return vertices;
}

inline Point random_point(std::mt19937& random) {
    std::uniform_real_distribution<float> coordinate(-1, 1);
    return {coordinate(random), coordinate(random), coordinate(random)};
}

inline void expect_point(const Point& actual, const std::array<double, 3>& expected, double tolerance = 2e-5) {
    for (size_t axis = 0; axis < 3; ++axis) EXPECT_NEAR(actual[axis], expected[axis], tolerance) << "axis " << axis;
}

inline std::array<double, 3> unit(std::array<double, 3> vector) {
    const double length = std::hypot(vector[0], vector[1], vector[2]);
    for (double& part : vector) part /= length;
    return vector;
}

inline void expect_refusal(const Status& status, std::string_view named, HRESULT code = D3DERR_INVALIDCALL) {
    ASSERT_FALSE(status.ok()) << "accepted " << named;
    EXPECT_EQ(status.code(), code);
    EXPECT_NE(status.reason().find(named), std::string::npos) << status.reason();
}

// Counts the edges of triangles that no other triangle runs back along, comparing positions exactly.
class OpenEdges {
public:
    // The position is the first three of each vertex's `floats`.
    void add(const Mesh& mesh, size_t floats) {
        const auto position = [&](size_t at) {
            const float* vertex = &mesh.vertices[mesh.indices[at] * floats];
            return Point{vertex[0], vertex[1], vertex[2]};
        };
        for (size_t at = 0; at < mesh.indices.size(); ++at) {
            const Point from = position(at);
            const Point to = position(at % 3 == 2 ? at - 2 : at + 1);
            balance_[std::minmax(from, to)] += from < to ? 1 : -1;
        }
    }

    size_t count() const {
        return std::ranges::count_if(balance_, [](const auto& edge) { return edge.second != 0; });
    }

private:
    std::map<std::pair<Point, Point>, int> balance_;
};

}  // namespace tidepool::tessellation
