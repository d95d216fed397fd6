#include "base/call_sites.hpp"

#include <fmt/core.h>

#include "scratch.hpp"

namespace tidepool::testing {
namespace {

TEST(CallSites, AreNumberedOnceAndDescribedBySymbols) {
    CallSites sites;
    for (int round = 0; round < 3; ++round) EXPECT_EQ(sites.here(), 0U);
    const auto [site, line] = std::pair(sites.here(), __LINE__);
    EXPECT_EQ(site, 1U);
    EXPECT_TRUE(mentions(sites.describe(site), "base_tests"));
    EXPECT_TRUE(mentions(sites.describe(site), "+0x"));
    EXPECT_TRUE(mentions(sites.describe(site), fmt::format("TestBody (call_sites_test.cpp:{}, ", line)));
}

}  // namespace
}  // namespace tidepool::testing
