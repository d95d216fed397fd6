// The vertex pipeline on the CPU, for ProcessVertices and the clip status. It runs the graphs that draws run.
#pragma once

#include <span>
#include <unordered_map>

#include "render/shading.hpp"
#include "shader/interpreter.hpp"
#include "shader/keys.hpp"

namespace tidepool::render {

struct VertexSource {
    std::span<const std::byte> bytes;  // From the stream's offset. What lies past them reads as zeros.
    uint32_t stride = 0;
};

struct VertexJob {
    const ShadingInputs& inputs;
    std::span<const VertexSource, kStreams> streams;
    shader::TextureReader textures;
    uint32_t first = 0;
    uint32_t count = 0;
    std::span<const uint32_t> indices;  // If not empty, the vertices to take in place of `first` onwards.

    // Where the results go, if anywhere.
    format::VertexElements elements;
    std::span<std::byte> destination;
    bool copies_unchanged = true;  // Not D3DPV_DONOTCOPYDATA.
    bool clips = true;             // Not D3DUSAGE_DONOTCLIP.
};

class VertexProcessor {
public:
    // Adds the vertices' clip codes to `status`.
    void process(const VertexJob& job, D3DCLIPSTATUS9& status);

private:
    struct Compiled {
        shader::Interpreter interpreter;
        std::vector<bool> is_computed;  // By varying.
    };

    Compiled& compile(const ShadingInputs& inputs, const shader::VertexKey& key,
                      std::span<const shader::Varying> varyings);
    void bind_blocks(const ShadingInputs& inputs, shader::Interpreter& interpreter);

    std::unordered_map<shader::Hash, Compiled, shader::LowBits> compiled_;
    std::array<std::vector<Float4>, shader::kBlockCount> blocks_;
};

}  // namespace tidepool::render
