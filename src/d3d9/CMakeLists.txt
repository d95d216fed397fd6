# The layer holds the COM objects, which Direct3D 8 also rests on. The exported functions are in exports/.
tidepool_layer(d3d9 USES render)
if(WIN32)
    target_link_libraries(tidepool_d3d9 PUBLIC dxguid uuid)
endif()

add_subdirectory(exports)
