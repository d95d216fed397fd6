tidepool_layer(base)
target_link_libraries(tidepool_base PUBLIC tidepool_sdk tidepool_third_party Threads::Threads)

include(${PROJECT_SOURCE_DIR}/cmake/enum_names.cmake)
tidepool_write_enum_names(${PROJECT_BINARY_DIR}/layers/base/generated)

# These instantiate templates that the other files declare extern.
set_source_files_properties(fmt_library.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# toml++ is slow to compile and seldom changes.
set_source_files_properties(toml_file.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
