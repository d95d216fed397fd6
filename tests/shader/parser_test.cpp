#include <gtest/gtest.h>

#include "shader/bytecode.hpp"

namespace tidepool::shader::test {
namespace {

constexpr DWORD kVs11 = D3DVS_VERSION(1, 1);
constexpr DWORD kVs30 = D3DVS_VERSION(3, 0);
constexpr DWORD kR0 = to(D3DSPR_TEMP);

void expect_refusal(const Tokens& code, const std::string& reason) {
    const auto result = parse(code);
    ASSERT_FALSE(result.ok()) << reason;
    EXPECT_EQ(result.status().code(), D3DERR_INVALIDCALL);
    EXPECT_NE(result.status().reason().find(reason), std::string::npos) << result.status().reason();
}

TEST(Parser, KeepsTheCodeUpToTheEndTokenAndSkipsComments) {
    Tokens code = shader_of(kVs11, {{D3DSHADER_COMMENT(2), D3DSIO_END, 7}, {D3DSIO_MOV, kR0, from(D3DSPR_CONST, 9)}});
    const size_t length = code.size();
    code.push_back(0xdeadbeef);
    const auto program = parse(code);
    ASSERT_TRUE(program.ok()) << program.status().reason();
    EXPECT_EQ((*program)->code().size(), length);
    EXPECT_EQ((*program)->listing().instructions.size(), 1U);
    EXPECT_EQ((*program)->listing().float_count, 10U);
}

TEST(Parser, NamesTheOffsetAndTheCause) {
    expect_refusal(shader_of(D3DVS_VERSION(4, 0), {}), "at byte 0: 0xfffe0400 is not the version");
    expect_refusal(shader_of(kVs11, {{D3DSIO_NOP}, {D3DSIO_POW}}),
                   "at byte 8: 0x00000020 is not an instruction of vs_1_1");
    expect_refusal(shader_of(kVs11, {{D3DSIO_MOV, kR0}}), "at byte 12: 0x0000ffff stands where an operand should");
    expect_refusal(shader_of(kVs11, {{D3DSIO_MOV, kR0, from(D3DSPR_CONST, 256)}}), "at byte 4: mov uses register 256");
    expect_refusal(shader_of(kVs11, {{D3DSIO_M4x4, kR0, from(D3DSPR_INPUT), from(D3DSPR_CONST, 253)}}), "register 256");
    expect_refusal(shader_of(kVs11, {{D3DSIO_MOV, to(D3DSPR_CONST), from(D3DSPR_TEMP)}}), "cannot take a register");
    expect_refusal(shader_of(kVs30, {{D3DSIO_NOP, kR0}}), "nop states 1 tokens of operands, but has 0");
    expect_refusal(shader_of(D3DPS_VERSION(1, 1), {{D3DSIO_TEXM3x3TEX, to(D3DSPR_TEXTURE, 1), from(D3DSPR_TEXTURE)}}),
                   "no stages");
}

TEST(Parser, RefusesBrokenFlowControl) {
    const Tokens repeat{D3DSIO_REP, from(D3DSPR_CONSTINT)};
    const Tokens call{D3DSIO_CALL, from(D3DSPR_LABEL)};
    const Tokens label{D3DSIO_LABEL, from(D3DSPR_LABEL)};
    expect_refusal(shader_of(kVs30, {repeat}), "at byte 4: rep is never ended");
    expect_refusal(shader_of(kVs30, {repeat, {D3DSIO_ENDIF}}), "at byte 12: endif has no block to end");
    expect_refusal(shader_of(kVs30, {{D3DSIO_BREAK}}), "outside any loop");
    expect_refusal(shader_of(kVs30, {call}), "there is no label l0");
    expect_refusal(shader_of(kVs30, {call, {D3DSIO_RET}, label, call, {D3DSIO_RET}}), "calls recurse");
    expect_refusal(shader_of(kVs30, std::vector(100, repeat)), "nest more than 48 deep");
}

TEST(Parser, RefusesCallsThatExpandPastTheLimit) {
    std::vector<Tokens> instructions;
    for (DWORD level = 0; level < 15; ++level) {
        instructions.insert(instructions.end(), 10, {D3DSIO_CALL, from(D3DSPR_LABEL, level)});
        instructions.push_back({D3DSIO_RET});
        instructions.push_back({D3DSIO_LABEL, from(D3DSPR_LABEL, level)});
    }
    expect_refusal(shader_of(kVs30, instructions), "more than 65536 instructions");
}

TEST(Parser, SoftwareLimitsNeedSoftwareCaps) {
    const Tokens high = shader_of(kVs11, {{D3DSIO_MOV, kR0, from(D3DSPR_CONST4, 2047)}});
    expect_refusal(high, "register 8191");
    expect_refusal(shader_of(0xfffe02ff, {}), "vs_2_sw needs a device with software");
    const auto program = parse(high, 8192);
    ASSERT_TRUE(program.ok());
    EXPECT_TRUE((*program)->needs_software());
}

}  // namespace
}  // namespace tidepool::shader::test
