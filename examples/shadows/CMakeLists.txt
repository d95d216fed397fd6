add_library(shadows_scene STATIC scene.cpp shapes.cpp)
target_link_libraries(shadows_scene PUBLIC tidepool_example)

add_executable(shadows main.cpp)
target_link_libraries(shadows PRIVATE shadows_scene)
