# Lists the methods that return an HRESULT, as TP_METHOD(name) in a macro for each interface, from the headers.
file(READ ${TIDEPOOL_SDK}/d3d9.h nine)
file(READ ${TIDEPOOL_SDK}/d3d8.h eight)
string(REPLACE ";" "" header "${nine}${eight}")
string(REGEX REPLACE "STDMETHOD_\\(HRESULT, *" "STDMETHOD(" header "${header}")
string(REGEX MATCHALL "DECLARE_INTERFACE_\\([^}]*}" interfaces "${header}")
foreach(interface IN LISTS interfaces)
    string(REGEX MATCH "IDirect3D[A-Za-z0-9]*" name "${interface}")
    string(REGEX MATCHALL "STDMETHOD\\([A-Za-z]+\\)" methods "${interface}")
    list(TRANSFORM methods REPLACE "STDMETHOD" "TP_METHOD")
    list(JOIN methods " " methods)
    string(APPEND macros "#define TP_METHODS_OF_${name} ${methods}\n")
endforeach()
file(CONFIGURE OUTPUT methods.inc CONTENT "${macros}")
include_directories(${CMAKE_CURRENT_BINARY_DIR})

if(WIN32)
    add_compile_options(-gdwarf-4) # The newest that Wine 8.0's dbghelp reads.
endif()
tidepool_test(explain9 LINKS tidepool_test_d3d9)
tidepool_test(explain8 LINKS tidepool_test_d3d8)
# Direct3D 8 has no code of its own behind the others.
set_target_properties(explain8_tests PROPERTIES SOURCES "holdings_test.cpp;reasons_test.cpp")
