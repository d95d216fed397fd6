# A test of the public API links tidepool_test_d3d9 or tidepool_test_d3d8, and derives from DeviceTest.
foreach(api d3d9 d3d8)
    if(TARGET tidepool-${api})
        add_library(tidepool_test_${api} STATIC device_test.cpp)
        target_include_directories(tidepool_test_${api} PUBLIC ${PROJECT_SOURCE_DIR}/tests ${PROJECT_BINARY_DIR}/layers/base)
        target_compile_definitions(tidepool_test_${api} PUBLIC $<$<STREQUAL:${api},d3d8>:TIDEPOOL_TEST_D3D8>)
        target_link_libraries(tidepool_test_${api} PUBLIC tidepool::${api} tidepool_gtest)
    endif()
endforeach()

if(NOT WIN32)
    add_library(tidepool_discrete_card OBJECT discrete_card.cpp)
    target_link_libraries(tidepool_discrete_card PUBLIC tidepool_test_d3d9 tidepool_third_party ${CMAKE_DL_LIBS})
endif()
