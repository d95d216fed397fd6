# Stages the headers that programs include: MinGW-w64's Direct3D declarations with what they lack appended, Tidepool's
# own, and on Linux a small windows.h.
find_path(TIDEPOOL_MINGW_HEADERS d3dx9tex.h PATHS /usr/share/mingw-w64/include NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)
if(NOT TIDEPOOL_MINGW_HEADERS)
    message(FATAL_ERROR "Tidepool needs MinGW-w64's Direct3D headers. On Debian, install mingw-w64-common.")
endif()
set(TIDEPOOL_SDK ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${TIDEPOOL_SDK})

file(GLOB borrowed RELATIVE ${TIDEPOOL_MINGW_HEADERS}
     ${TIDEPOOL_MINGW_HEADERS}/d3d[89]*.h ${TIDEPOOL_MINGW_HEADERS}/d3dx9*)
foreach(header IN LISTS borrowed)
    file(READ ${TIDEPOOL_MINGW_HEADERS}/${header} text)
    if(EXISTS ${PROJECT_SOURCE_DIR}/include/sdk/tidepool_${header})
        string(APPEND text "\n#include \"tidepool_${header}\"\n")
    endif()
    file(WRITE ${PROJECT_BINARY_DIR}/staging/${header} "${text}")
    file(COPY_FILE ${PROJECT_BINARY_DIR}/staging/${header} ${TIDEPOOL_SDK}/${header} ONLY_IF_DIFFERENT)
endforeach()

file(GLOB own CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/*.h ${PROJECT_SOURCE_DIR}/include/sdk/*)
if(NOT WIN32)
    file(GLOB shims CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/linux/*.h)
endif()
foreach(header IN LISTS own shims)
    configure_file(${header} ${TIDEPOOL_SDK} COPYONLY)
endforeach()

add_library(tidepool_sdk INTERFACE)
target_include_directories(tidepool_sdk SYSTEM INTERFACE $<BUILD_INTERFACE:${TIDEPOOL_SDK}>)
