// What each pool stores, and when the device sees it.
#include "support/device_test.hpp"

namespace tidepool::testing {
namespace {

class Pools : public DeviceTest {
    void SetUp() override { start(); }
};

TEST_F(Pools, AManagedTextureUploadsWhenItIsFirstDrawn) {
    const auto texture = solid_texture(kRed, 64);
    EXPECT_EQ(stats().resident_count, 0U);
    EXPECT_EQ(sample(texture.get()), kRed);
    EXPECT_EQ(stats().resident_count, 1U);
    EXPECT_EQ(stats().uploaded_bytes, 64U * 64 * 4);
}

}  // namespace
}  // namespace tidepool::testing
