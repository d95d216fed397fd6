// runtime_bench CASE prints that case's wall time and calling-thread time in milliseconds. Alone, it lists the cases.
#include <algorithm>
#include <cstdio>
#include <exception>

#include "stage.hpp"

int main(int count, char** arguments) try {
    using namespace tidepool::bench;
    std::vector<Case> cases = draw_cases();
    std::ranges::copy(resource_cases(), std::back_inserter(cases));
    const auto chosen = std::ranges::find(cases, count == 2 ? arguments[1] : "", &Case::name);
    if (chosen == cases.end()) {
        for (const Case& each : cases) std::printf("%.*s\n", static_cast<int>(each.name.size()), each.name.data());
        return count == 1 ? 0 : 2;
    }
    Stage stage;
    if (chosen->name != "start-up") stage.start();
    const Times times = chosen->run(stage);
    std::printf("%.3f %.3f\n", times.wall, times.thread);
    return 0;
} catch (const std::exception& failure) {
    std::printf("%s\n", failure.what());
    return 1;
}
