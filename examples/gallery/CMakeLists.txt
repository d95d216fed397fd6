tidepool_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_executable(gallery ${sources})
target_link_libraries(gallery PRIVATE tidepool_example Threads::Threads)

# Painting is all arithmetic, and too slow without optimisation.
set_source_files_properties(paintings.cpp PROPERTIES COMPILE_OPTIONS "-O2;-fno-math-errno" SKIP_UNITY_BUILD_INCLUSION ON)

include(imgui.cmake)
if(TARGET tidepool_imgui)
    target_link_libraries(gallery PRIVATE tidepool_imgui)
    target_compile_definitions(gallery PRIVATE GALLERY_HAS_IMGUI)
else()
    message(STATUS "Dear ImGui was not found, so the gallery shows its figures in the title: see scripts/install")
endif()
