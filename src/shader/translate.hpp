// Programs, lowered to a Graph.
#pragma once

#include "shader/program.hpp"
#include "shader/stage_io.hpp"

namespace tidepool::shader {

VertexResults translate_vertex(Graph& graph, const Program& program, const VertexInputs& inputs, const VertexKey& key);
PixelResults translate_pixel(Graph& graph, const Program& program, const PixelKey& key);

}  // namespace tidepool::shader
