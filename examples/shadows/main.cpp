// A sunlit scene with a shadow map: assembly shaders, rendering to a texture, and recovery from a lost device.
#include <cstdio>

#include "shadows/scene.hpp"

int main(int argc, char** argv) {
    const example::Program program{"shadows", "circles a sunlit scene whose shadows come from a shadow map", {}};
    return example::run_main(argc, argv, program, [](const example::Options& options) {
        example::App app("Tidepool shadows", options, D3DFMT_D24X8);
        shadows::Scene scene(app.device());
        const unsigned frames = app.run(scene);
        std::printf("%u frames, %u resets\n", frames, app.resets());
    });
}
