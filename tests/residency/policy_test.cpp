#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "residency/lower_bound.hpp"
#include "workloads.hpp"

namespace tidepool::workloads {
namespace {

TEST(AdaptivePolicy, ComesNearTheBoundAndIsNeverFarBehindClassic) {
    const auto all = names();
    double basic_product = 1;
    for (size_t index = 0; index < all.size(); ++index) {
        const bool basic = index < kBasicCount;
        const Workload workload = make(all[index], 7, basic ? 240 : 60);
        const uint64_t least = least_uploaded_bytes(workload);
        const uint64_t classic = uploaded_bytes(workload, EvictionPolicy::classic);
        const uint64_t adaptive = uploaded_bytes(workload, EvictionPolicy::adaptive);
        EXPECT_LE(least, std::min(classic, adaptive)) << all[index];
        EXPECT_LE(adaptive, classic + classic / 20) << all[index];
        if (basic) basic_product *= static_cast<double>(adaptive) / static_cast<double>(least);
    }
    EXPECT_LE(std::pow(basic_product, 1.0 / kBasicCount), 1.25);
}

TEST(LowerBound, KeepsPartOfWhatIsNeededLast) {
    residency::LowerBound bound;
    for (const uint32_t resource : {0, 1, 2, 0, 1}) bound.use(resource, 10);
    EXPECT_EQ(bound.uploaded_bytes(30), 30U);
    EXPECT_EQ(bound.uploaded_bytes(27), 33U);
    EXPECT_EQ(bound.uploaded_bytes(10), 50U);
}

TEST(LowerBound, CountsDropsAndReservedMemory) {
    residency::LowerBound bound;
    bound.use(0, 10);
    bound.drop(0);
    bound.use(0, 10);
    bound.drop_all();
    bound.use(0, 10);
    bound.use(1, 10, 84);
    bound.use(0, 10);
    EXPECT_EQ(bound.uploaded_bytes(100), 44U);
}

}  // namespace
}  // namespace tidepool::workloads
