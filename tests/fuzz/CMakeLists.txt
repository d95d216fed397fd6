# libFuzzer programs, built only when named: scripts/build asan trace_fuzzer
if(NOT TIDEPOOL_SANITIZE MATCHES address OR NOT CMAKE_CXX_COMPILER_ID STREQUAL Clang)
    return()
endif()

# tidepool_fuzzer(<name> COVERS <file of src>... LINKS <target>...) makes <name>_fuzzer from <name>_fuzzer.cpp. The
# files that it covers are compiled again, with the counters that guide libFuzzer.
function(tidepool_fuzzer name)
    cmake_parse_arguments(PARSE_ARGV 1 fuzzer "" "" "COVERS;LINKS")
    list(TRANSFORM fuzzer_COVERS PREPEND ${PROJECT_SOURCE_DIR}/src/)
    file(GLOB covered ${fuzzer_COVERS})
    add_executable(${name}_fuzzer EXCLUDE_FROM_ALL ${name}_fuzzer.cpp ${covered})
    set_target_properties(${name}_fuzzer PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
    target_compile_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer -O1)
    target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
    target_link_libraries(${name}_fuzzer PRIVATE ${fuzzer_LINKS})
endfunction()

if(TARGET tidepool_cli)
    tidepool_fuzzer(trace COVERS cli/trace_*.cpp cli/device_summary.cpp cli/resource_table.cpp cli/replay.cpp
                    residency/*.cpp LINKS tidepool_cli)
endif()
