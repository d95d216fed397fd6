# Rewrites a 32-bit import library: cmake -DNM= -DDLLTOOL= -DDLL= -DLIBRARY= -P decorate_imports.cmake
#
# The DLL exports Direct3DCreate9, as Microsoft's does, but programs link to Direct3DCreate9@4. The linker gives both
# files the same names, so the bytes of arguments are taken from the DLL's symbols.
execute_process(COMMAND ${NM} -g ${LIBRARY} OUTPUT_VARIABLE imports COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND ${NM} -g ${DLL} OUTPUT_VARIABLE symbols COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL " T _[A-Za-z0-9_]+@[0-9]+" decorated "${symbols}")
string(REGEX MATCHALL " T _[A-Za-z0-9_]+" imports "${imports}")
set(definitions "EXPORTS\n")
foreach(import IN LISTS imports)
    if(decorated MATCHES "${import}@[0-9]+")
        set(import ${CMAKE_MATCH_0})
    endif()
    string(REPLACE " T _" "" import "${import}")
    string(APPEND definitions "${import}\n")
endforeach()
file(WRITE ${LIBRARY}.def "${definitions}")
cmake_path(GET DLL FILENAME name)
cmake_path(GET LIBRARY PARENT_PATH folder)
cmake_path(GET LIBRARY STEM stem)
execute_process(COMMAND ${DLLTOOL} --kill-at -t ${stem} -d ${LIBRARY}.def -D ${name} -l ${LIBRARY}
                WORKING_DIRECTORY ${folder} COMMAND_ERROR_IS_FATAL ANY)
