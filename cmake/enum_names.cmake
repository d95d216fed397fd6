# Writes the names of d3d9types.h's enumerators as tables, so that no list of them is kept by hand.
function(tidepool_write_enum_names folder)
    file(READ ${TIDEPOOL_MINGW_HEADERS}/d3d9types.h text)
    string(REGEX MATCHALL "typedef enum _[A-Z0-9_]+[ \n]*{[^}]*} *[A-Z0-9_]+" enums "${text}")
    list(FILTER enums EXCLUDE REGEX "D3DORDERTYPE$") # Declared for Direct3D 8 alone.
    foreach(enum IN LISTS enums)
        string(REGEX MATCH "[A-Z0-9_]+$" type "${enum}")
        string(REGEX MATCHALL "\n[ \t]*D3D[A-Za-z0-9_]+" names "${enum}")
        list(TRANSFORM names STRIP)
        list(FILTER names EXCLUDE REGEX "FORCE_(DWORD|UINT)")
        list(TRANSFORM names REPLACE "(.+)" "{static_cast<DWORD>(\\1), \"\\1\"}")
        list(JOIN names ", " rows)
        string(APPEND declarations "std::span<const EnumName> enumerators(${type});\n")
        string(APPEND definitions "std::span<const EnumName> enumerators(${type}) {\n"
               "    static constexpr EnumName kNames[] = {${rows}};\n    return kNames;\n}\n")
    endforeach()
    file(CONFIGURE OUTPUT ${folder}/enum_declarations.inc CONTENT "${declarations}")
    file(CONFIGURE OUTPUT ${folder}/enum_definitions.inc CONTENT "${definitions}")
endfunction()
