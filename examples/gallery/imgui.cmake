# Makes tidepool_imgui: Dear ImGui with its Direct3D 9 back end, unmodified.
# Debian has a Linux library, and the back end among its documents. For Windows, and for systems that leave documents
# out, scripts/install unpacks the source package into build/imgui.
set(TIDEPOOL_IMGUI_SOURCE ${PROJECT_SOURCE_DIR}/build/imgui CACHE PATH "Dear ImGui's source, if Debian's will not do")
set(debian_back_end /usr/share/doc/libimgui-dev/examples/backends/imgui_impl_dx9.cpp)
find_library(TIDEPOOL_IMGUI_LIBRARY imgui)

if(NOT WIN32 AND TIDEPOOL_IMGUI_LIBRARY AND EXISTS ${debian_back_end})
    add_library(tidepool_imgui STATIC ${debian_back_end})
    target_include_directories(tidepool_imgui SYSTEM PUBLIC /usr/include/imgui /usr/include/imgui/backends)
    target_link_libraries(tidepool_imgui PRIVATE ${TIDEPOOL_IMGUI_LIBRARY} stb)
elseif(EXISTS ${TIDEPOOL_IMGUI_SOURCE}/imgui.cpp)
    set(files imgui.cpp imgui_draw.cpp imgui_tables.cpp imgui_widgets.cpp backends/imgui_impl_dx9.cpp)
    list(TRANSFORM files PREPEND ${TIDEPOOL_IMGUI_SOURCE}/)
    add_library(tidepool_imgui STATIC ${files})
    target_include_directories(tidepool_imgui SYSTEM PUBLIC ${TIDEPOOL_IMGUI_SOURCE} ${TIDEPOOL_IMGUI_SOURCE}/backends)
else()
    return()
endif()
target_link_libraries(tidepool_imgui PRIVATE tidepool_sdk)
# It is not ours to lint, and one small panel does not repay the time that optimising takes.
target_compile_options(tidepool_imgui PRIVATE -O0 -w -fno-sanitize=undefined)
