# Builds the libraries with cargo, for `cmake --install` or for a project that fetches this one. See docs/embedding.md.
cmake_minimum_required(VERSION 3.21)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(arest VERSION ${version} DESCRIPTION "Paint area of CAD models" LANGUAGES C)

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

find_program(AREST_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" "$ENV{USERPROFILE}/.cargo/bin" REQUIRED)
set(AREST_PROFILE release CACHE STRING "Cargo's profile: release whatever the host's build type, or dev")
set(AREST_RUST_TARGET "" CACHE STRING "Rust's target triple, where it is not the machine's own")
option(AREST_READERS "Read OCX, RVM, 3MF and compressed glTF, beside OBJ, STL, PLY and plain glTF" OFF)
option(AREST_INSTALL "Install arest's libraries, headers and package files" ${PROJECT_IS_TOP_LEVEL})

# The files' names, the system libraries that the static one needs, and the name by which the shared one is loaded.
# The interface only grows, so that name stays the same from release to release.
set(static libarest.a)
set(shared_directory ${CMAKE_INSTALL_LIBDIR})
set(import "")
set(link_name "")
set(link_flags "")
if(WIN32)
  set(shared arest.dll)
  set(import libarest.dll.a)
  if(MSVC)
    set(static arest.lib)
    set(import arest.dll.lib)
  endif()
  set(shared_directory ${CMAKE_INSTALL_BINDIR})
  set(system_libraries kernel32 ntdll userenv ws2_32 dbghelp)
elseif(APPLE)
  set(link_name libarest.dylib)
  set(shared libarest.0.dylib)
  set(link_flags -Clink-arg=-Wl,-install_name,@rpath/${shared})
  set(system_libraries iconv)
else()
  set(link_name libarest.so)
  set(shared libarest.so.0)
  set(link_flags -Clink-arg=-Wl,-soname,${shared})
  set(system_libraries pthread dl m)
endif()

# Cargo knows what is out of date, so it always runs. Its libraries are copied to `stage` under their final names.
set(target_directory "${PROJECT_BINARY_DIR}/cargo")
if(DEFINED ENV{CARGO_TARGET_DIR})
  get_filename_component(target_directory "$ENV{CARGO_TARGET_DIR}" ABSOLUTE)
endif()
string(REGEX REPLACE "^dev$" debug profile_directory ${AREST_PROFILE})
set(built "${target_directory}/${AREST_RUST_TARGET}/${profile_directory}")
set(stage "${PROJECT_BINARY_DIR}/lib")
set(built_shared ${shared})
if(link_name)
  set(built_shared ${link_name})
endif()
set(copies ${static} ${import})
list(TRANSFORM copies PREPEND "${built}/" OUTPUT_VARIABLE originals)
list(TRANSFORM copies PREPEND "${stage}/")
file(MAKE_DIRECTORY "${stage}")
add_custom_target(arest_cargo ALL
  COMMAND "${AREST_CARGO}" rustc --lib --no-default-features --locked --profile ${AREST_PROFILE}
          $<$<BOOL:${AREST_READERS}>:--features=readers>
          --target-dir "${target_directory}" $<$<BOOL:${AREST_RUST_TARGET}>:--target=${AREST_RUST_TARGET}>
          -- ${link_flags}
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${built_shared}" "${stage}/${shared}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different ${originals} "${stage}"
  BYPRODUCTS "${stage}/${shared}" ${copies}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  COMMAND_EXPAND_LISTS USES_TERMINAL VERBATIM)

include(cmake/arest-targets.cmake)
arest_add_targets(GLOBAL INCLUDE "${PROJECT_SOURCE_DIR}/include" SHARED "${stage}/${shared}" ARCHIVES "${stage}"
                  STATIC ${static} IMPORT ${import} SYSTEM ${system_libraries})
add_dependencies(arest::arest arest_cargo)
add_dependencies(arest::arest_static arest_cargo)

if(AREST_INSTALL)
  include(cmake/install.cmake)
endif()
