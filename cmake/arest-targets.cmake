# Defines arest::arest and arest::arest_static, alike for a build tree and for an installed package.
# STATIC and IMPORT are the names of files in the folder ARCHIVES.
function(arest_add_targets)
  cmake_parse_arguments(PARSE_ARGV 0 arg "GLOBAL" "INCLUDE;SHARED;ARCHIVES;STATIC;IMPORT" "SYSTEM")
  set(scope "")
  if(arg_GLOBAL)
    set(scope GLOBAL)
  endif()

  add_library(arest::arest SHARED IMPORTED ${scope})
  set_target_properties(arest::arest PROPERTIES
    IMPORTED_LOCATION "${arg_SHARED}"
    INTERFACE_INCLUDE_DIRECTORIES "${arg_INCLUDE}")
  if(arg_IMPORT)
    set_target_properties(arest::arest PROPERTIES IMPORTED_IMPLIB "${arg_ARCHIVES}/${arg_IMPORT}")
  elseif(APPLE)
    # CMake gives a host a run path only if it knows that the install name needs one. It cannot read that name from a
    # fetched library, which is not built yet.
    get_filename_component(name "${arg_SHARED}" NAME)
    set_target_properties(arest::arest PROPERTIES IMPORTED_SONAME "@rpath/${name}")
  endif()

  add_library(arest::arest_static STATIC IMPORTED ${scope})
  set_target_properties(arest::arest_static PROPERTIES
    IMPORTED_LOCATION "${arg_ARCHIVES}/${arg_STATIC}"
    INTERFACE_INCLUDE_DIRECTORIES "${arg_INCLUDE}"
    INTERFACE_LINK_LIBRARIES "${arg_SYSTEM}")
endfunction()
