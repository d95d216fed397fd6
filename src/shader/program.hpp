// A program's shader bytecode, checked and parsed.
#pragma once

#include <memory>
#include <span>

#include "base/status.hpp"
#include "shader/module.hpp"

namespace tidepool::shader {

class Program {
public:
    // Reads up to the end token. Refuses malformed code, with the offset and the cause, and code that `caps` cannot
    // run.
    static Result<std::shared_ptr<const Program>> parse(Stage stage, const DWORD* code, const D3DCAPS9& caps);

    // As given, from the version token to the end token.
    std::span<const DWORD> code() const;
};

}  // namespace tidepool::shader
