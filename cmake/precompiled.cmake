# The standard library's headers take a third of a unit's time, and most of it under Clang at -O0.
option(TIDEPOOL_PRECOMPILE "Compile the standard headers once for all layers, and once for all tests" OFF)

# tidepool_precompile(<owner> [<header>...]) compiles those and the standard headers with the current folder's flags.
function(tidepool_precompile owner)
    set(headers algorithm array atomic bit chrono cmath cstdio cstring deque filesystem functional map memory mutex
                optional span string thread unordered_map vector ${ARGN})
    if(WIN32)
        list(APPEND headers windows.h)
    endif()
    list(TRANSFORM headers REPLACE ".+" "<\\0>")
    file(CONFIGURE OUTPUT ${owner}.cpp CONTENT "")
    add_library(${owner} OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/${owner}.cpp)
    target_precompile_headers(${owner} PRIVATE ${headers})
endfunction()

# The target's flags must be the owner's, but for include folders and macros that those headers do not use.
function(tidepool_use_precompiled target owner)
    if(TIDEPOOL_PRECOMPILE)
        target_precompile_headers(${target} REUSE_FROM ${owner})
        # An upgraded system header keeps its package's old date, so Ninja rebuilds nothing and Clang would refuse.
        target_compile_options(${target} PRIVATE "$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -fno-validate-pch>")
    endif()
endfunction()

# For files with flags or macros of their own.
function(tidepool_compile_alone)
    set_source_files_properties(${ARGN} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
endfunction()
