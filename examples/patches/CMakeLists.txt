add_executable(patches main.cpp)
target_link_libraries(patches PRIVATE tidepool_example)
