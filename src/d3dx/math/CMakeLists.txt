# The maths functions have the same names and binary interface in D3DX 8 and 9, so both libraries take these objects.
tidepool_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_library(tidepool_d3dx_math OBJECT ${sources})
target_link_libraries(tidepool_d3dx_math PRIVATE tidepool_d3dx)
set_target_properties(tidepool_d3dx_math PROPERTIES CXX_VISIBILITY_PRESET default)
# Programs pass a plane as a vector and a vector as an array of floats. Results must not depend on the CPU having FMA.
target_compile_options(tidepool_d3dx_math PRIVATE -fno-strict-aliasing -ffp-contract=off -fno-math-errno)
if(NOT WIN32)
    target_compile_options(tidepool_d3dx_math PRIVATE -fno-semantic-interposition)
endif()
