add_executable(dxt_bench dxt.cpp stb_dxt.cpp)
target_link_libraries(dxt_bench PRIVATE tidepool_image)
set_target_properties(dxt_bench PROPERTIES UNITY_BUILD OFF)

if(WIN32)
    add_executable(load_bench load.cpp)
    target_link_libraries(load_bench PRIVATE tidepool_image d3d9)
endif()
