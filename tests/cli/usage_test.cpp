#include "command_line.hpp"

namespace tidepool::testing {
namespace {

using Usage = CommandLine;

TEST_F(Usage, IsExplained) {
    EXPECT_TRUE(mentions(tidepool({"--help"}).out, "simulate"));
    EXPECT_TRUE(mentions(tidepool({"run", "--help"}).out, "--fail-on"));
    EXPECT_EQ(tidepool({}).code, 2);
    expect_trouble({"reprot"}, "reprot");
    expect_trouble({"report"}, "TRACE is required");
}

TEST_F(Usage, OfRunIsCheckedBeforeTheProgramStarts) {
    expect_trouble({"run", "--lose-device", "soon", "--", "true"}, "--lose-device: \"soon\" is not frames");
    expect_trouble({"run", "--fail-on", "leak,trash", "--", "true"}, "did you mean thrash?");
    expect_trouble({"run", "--trace", folder.path("no/x"), "--", "true"}, "cannot write");
    expect_trouble({"run", "--", folder.path("absent")}, "cannot run");
}

TEST_F(Usage, OfRunPassesArgumentsSettingsAndTheExitCodeOn) {
    const Outcome outcome =
        tidepool({"run", "--vram", "64 MB", "--", "sh", "-c", R"(printf '%s|' "$TIDEPOOL_VRAM" "$@"; exit 7)", "sh",
                  "--json", "[a,b]", "", "--", "$x"});
    EXPECT_EQ(outcome.out, "64 MB|--json|[a,b]||--|$x|");
    EXPECT_EQ(outcome.code, 7);
}

TEST_F(Usage, OfRunDoesNotPassAProgramThatNeverUsedTidepool) {
    folder.write("game.trace", "from an earlier run");
    expect_trouble({"run", "--fail-on", "leak", "--trace", trace, "--", "true"}, "did not use Tidepool");
}

TEST_F(Usage, OfInfoShowsWhereEachSettingCameFrom) {
    const std::string file = folder.write("tidepool.toml", "\nvram = 48 MB\npolcy = 1");
    const ScopedVariable level("TIDEPOOL_LOG", "error");
    const Outcome outcome = tidepool({"info", folder.write("game", ""), "--json"});
    const auto settings = outcome.json()["settings"];
    EXPECT_EQ(settings["vram"], (nlohmann::json{{"value", "48 MiB"}, {"origin", file + ":2"}}));
    EXPECT_EQ(settings["log"]["origin"], "TIDEPOOL_LOG");
    EXPECT_TRUE(mentions(outcome.err, "did you mean policy?"));
    EXPECT_EQ(outcome.code, 1);
}

}  // namespace
}  // namespace tidepool::testing
