tidepool_layer(image USES format)

# stb's macros and names must not meet the other files.
set_source_files_properties(stb.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
