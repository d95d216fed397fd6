# The layer holds the COM objects. The exported functions are in exports/.
tidepool_layer(d3d8 USES d3d9)

add_subdirectory(exports)
