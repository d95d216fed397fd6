// Everything that the worker thread owns. Commands receive it.
#pragma once

#include "gpu/transfers.hpp"

namespace tidepool::gpu {

struct Worker {
    Worker(const std::shared_ptr<Context>& context, Timeline& timeline, bool use_disk_cache)
        : recorder(*context, timeline, [this] { pass.close(); }),
          queries(context, recorder),
          pass(*context, recorder, queries),
          painter(*context, recorder, pass, queries, use_disk_cache),
          transfers(*context, recorder, pass, painter) {}

    Recorder recorder;
    Queries queries;
    RenderPass pass;
    Painter painter;
    Transfers transfers;
};

}  // namespace tidepool::gpu
