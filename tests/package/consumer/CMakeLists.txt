# A program outside the checkout. It finds an installed Tidepool, or with -DTIDEPOOL_GIT=URL fetches one.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES C)

if(TIDEPOOL_GIT)
    include(FetchContent)
    FetchContent_Declare(tidepool GIT_REPOSITORY ${TIDEPOOL_GIT} GIT_TAG ${TIDEPOOL_TAG})
    FetchContent_MakeAvailable(tidepool)
    if(TARGET gallery OR TARGET tidepool_gtest)
        message(FATAL_ERROR "As a subproject, Tidepool must not build its examples or tests.")
    endif()
else()
    find_package(tidepool 0.1 REQUIRED)
endif()

add_executable(triangle triangle.c)
target_link_libraries(triangle PRIVATE tidepool::d3d9 tidepool::d3dx9)
set_target_properties(triangle PROPERTIES EXPORT_COMPILE_COMMANDS ON)
