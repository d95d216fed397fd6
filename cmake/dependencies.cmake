# Header-only dependencies. They are linked into one folder of their own, because a cross-compiler must not see the
# rest of /usr/include.
set(TIDEPOOL_THIRD_PARTY ${PROJECT_BINARY_DIR}/third_party)
file(MAKE_DIRECTORY ${TIDEPOOL_THIRD_PARTY})

function(tidepool_require_headers package)
    set_property(GLOBAL APPEND PROPERTY TIDEPOOL_HEADER_PACKAGES ${package})
    foreach(entry IN LISTS ARGN)
        string(MAKE_C_IDENTIFIER "TIDEPOOL_DIR_${entry}" folder)
        find_path(${folder} ${entry} PATHS /usr/include /usr/local/include NO_CMAKE_SYSTEM_PATH NO_SYSTEM_ENVIRONMENT_PATH
                  NO_CMAKE_FIND_ROOT_PATH)
        mark_as_advanced(${folder})
        if(NOT ${folder})
            message(FATAL_ERROR "Tidepool needs ${entry}. On Debian, install ${package}.")
        endif()
        file(CREATE_LINK ${${folder}}/${entry} ${TIDEPOOL_THIRD_PARTY}/${entry} SYMBOLIC)
    endforeach()
endfunction()

tidepool_require_headers(libfmt-dev fmt)
tidepool_require_headers(libtomlplusplus-dev toml++)
tidepool_require_headers(libxxhash-dev xxhash.h)
tidepool_require_headers(libstb-dev stb)
tidepool_require_headers(libxsimd-dev xsimd)
tidepool_require_headers(libvulkan-dev vulkan vk_video)
tidepool_require_headers(spirv-headers spirv)

add_library(tidepool_third_party INTERFACE)
target_include_directories(tidepool_third_party SYSTEM INTERFACE ${TIDEPOOL_THIRD_PARTY})

find_package(Threads REQUIRED)
