#include "trace_input.hpp"

// An input is a whole trace if it starts like one, and otherwise a device's events.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    using namespace tidepool;
    const std::string input(reinterpret_cast<const char*>(data), size);
    input.starts_with(trace::kMagic) ? testing::digest_trace(input) : testing::digest_events(input);
    return 0;
}
