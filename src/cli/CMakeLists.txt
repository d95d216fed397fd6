option(TIDEPOOL_BUILD_CLI "Build the tidepool command" ${PROJECT_IS_TOP_LEVEL})
if(WIN32 OR NOT TIDEPOOL_BUILD_CLI)
    return()
endif()

tidepool_layer(cli USES format residency)
target_compile_definitions(tidepool_cli PRIVATE TIDEPOOL_VERSION="${PROJECT_VERSION}")

add_executable(tidepool main/main.cpp)
target_link_libraries(tidepool PRIVATE tidepool_cli)
# CLI11 takes long to optimise, and runs once.
target_compile_options(tidepool PRIVATE -O0)
