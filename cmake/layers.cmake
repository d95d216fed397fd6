# A layer is a folder of src/. It can include only the headers of the layers that it names, and of theirs.

function(tidepool_add_subdirectories parent)
    file(GLOB lists CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/${parent}/*/CMakeLists.txt)
    foreach(list IN LISTS lists)
        cmake_path(GET list PARENT_PATH folder)
        cmake_path(NORMAL_PATH folder)
        cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE name)
        if(NOT name IN_LIST TIDEPOOL_LEAVE_OUT)
            add_subdirectory(${folder} ${ARGN})
        endif()
    endforeach()
endfunction()

# The C and C++ files of a folder. Those named *_win32.* are for Windows alone, and *_linux.* for Linux alone.
function(tidepool_sources result folder)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.c)
    if(WIN32)
        list(FILTER sources EXCLUDE REGEX "_linux\\.c(pp)?$")
    else()
        list(FILTER sources EXCLUDE REGEX "_win32\\.c(pp)?$")
    endif()
    set(${result} ${sources} PARENT_SCOPE)
endfunction()

# tidepool_layer(<name> [USES <layer>...]) makes the static library tidepool_<name> from the current folder.
function(tidepool_layer name)
    cmake_parse_arguments(PARSE_ARGV 1 layer "" "" USES)
    tidepool_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
    add_library(tidepool_${name} STATIC ${sources})
    set(root ${PROJECT_BINARY_DIR}/layers/${name})
    file(MAKE_DIRECTORY ${root})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/${name} SYMBOLIC)
    target_include_directories(tidepool_${name} PUBLIC ${root})
    list(TRANSFORM layer_USES PREPEND tidepool_)
    target_link_libraries(tidepool_${name} PUBLIC ${layer_USES})
endfunction()

# tidepool_api_library(<name> DLL <file name> SOURCES <file>... USES <layer>...) makes what programs link:
# tidepool::<name>, which is libtidepool-<name>.so or a DLL. Its sources hold the exported functions.
function(tidepool_api_library name)
    cmake_parse_arguments(PARSE_ARGV 1 api "" DLL "SOURCES;USES")
    set(target tidepool-${name})
    add_library(${target} SHARED ${api_SOURCES})
    add_library(tidepool::${name} ALIAS ${target})
    set_property(GLOBAL APPEND PROPERTY TIDEPOOL_API_LIBRARIES ${name})
    list(TRANSFORM api_USES PREPEND tidepool_)
    target_link_libraries(${target} PUBLIC tidepool_sdk PRIVATE ${api_USES})
    set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} CXX_VISIBILITY_PRESET default)
    target_link_options(${target} PRIVATE LINKER:--gc-sections)
    if(WIN32)
        set_target_properties(${target} PROPERTIES PREFIX "" OUTPUT_NAME ${api_DLL})
        if(CMAKE_SIZEOF_VOID_P EQUAL 4)
            target_link_options(${target} PRIVATE LINKER:--kill-at)
            add_custom_command(
                TARGET ${target} POST_BUILD VERBATIM
                COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} -DDLLTOOL=${CMAKE_DLLTOOL} -DDLL=$<TARGET_FILE:${target}>
                        -DLIBRARY=$<TARGET_LINKER_FILE:${target}> -P ${PROJECT_SOURCE_DIR}/cmake/decorate_imports.cmake)
        endif()
    else()
        set_target_properties(${target} PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
        target_link_options(${target} PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
    endif()
endfunction()
