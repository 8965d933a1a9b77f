# Gives add_subdirectory and FetchContent the targets of the installed package, and installs what `make install` does.
# See docs/installing.md.
cmake_minimum_required(VERSION 3.16...3.31)

if(CMAKE_CURRENT_BINARY_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  message(FATAL_ERROR "CMake would overwrite the Makefile. Give it a folder of its own: cmake -B build/cmake")
endif()

file(STRINGS Cargo.toml version REGEX "^version = ")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(ConvexLayers VERSION ${version} LANGUAGES C)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml)

include(GNUInstallDirs)
include(packaging/cmake/rust.cmake)
include(packaging/cmake/describe.cmake)

if(MSVC)
  set(SYSTEM msvc)
elseif(MINGW)
  set(SYSTEM mingw)
elseif(APPLE)
  set(SYSTEM macos)
elseif(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  set(SYSTEM linux)
else()
  message(FATAL_ERROR "convex-layers has no CMake build for ${CMAKE_SYSTEM_NAME}. See docs/installing.md.")
endif()
set(VERSION ${PROJECT_VERSION})
set(POINTER_SIZE ${CMAKE_SIZEOF_VOID_P})

find_program(CONVEX_LAYERS_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" PATHS "$ENV{HOME}/.cargo/bin"
  "$ENV{USERPROFILE}/.cargo/bin" NO_CMAKE_FIND_ROOT_PATH DOC "Rust's build tool")
if(NOT CONVEX_LAYERS_CARGO)
  message(FATAL_ERROR "convex-layers needs Rust. Put cargo on the PATH, or set CONVEX_LAYERS_CARGO.")
endif()
convex_layers_guess_rust_target(guess)
set(CONVEX_LAYERS_RUST_TARGET "${guess}" CACHE STRING "The Rust target to build for. Empty leaves it to cargo.")
set(with_rust "${CMAKE_COMMAND}" -E env "CARGO_TARGET_DIR=${PROJECT_BINARY_DIR}/cargo")
if(CONVEX_LAYERS_RUST_TARGET)
  list(APPEND with_rust "CARGO_BUILD_TARGET=${CONVEX_LAYERS_RUST_TARGET}")
else()
  list(APPEND with_rust --unset=CARGO_BUILD_TARGET)
endif()
convex_layers_find_native_libs(NATIVE_LIBS)

# The targets come from the package's own file, filled in for the build folder.
set(out "${PROJECT_BINARY_DIR}/lib")
convex_layers_describe("${out}/cmake/ConvexLayers" "${out}" "${out}" "${out}" "${PROJECT_SOURCE_DIR}/include")
include("${out}/cmake/ConvexLayers/ConvexLayersConfig.cmake")
get_target_property(shared ConvexLayers::shared IMPORTED_LOCATION)
get_target_property(static ConvexLayers::static IMPORTED_LOCATION)
set(libraries "${static}")
if(WIN32)
  get_target_property(import_library ConvexLayers::shared IMPORTED_IMPLIB)
  list(APPEND libraries "${import_library}")
endif()

if(MSVC)
  set(recipe "${CMAKE_COMMAND}" "-DCARGO=${CONVEX_LAYERS_CARGO}" "-DLINKER=${CMAKE_LINKER}"
    "-DMACHINE=${CMAKE_C_COMPILER_ARCHITECTURE_ID}" "-DNATIVE_LIBS=${NATIVE_LIBS}" "-DOUT=${out}"
    -P packaging/cmake/msvc.cmake)
else()
  convex_layers_script_command(recipe "${out}")
endif()
# It runs on every build, since only cargo knows what is stale, and touches the libraries only if they change.
add_custom_target(convex_layers_build ALL
  COMMAND ${with_rust} ${recipe}
  BYPRODUCTS "${shared}" ${libraries}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  COMMENT "Building convex-layers"
  VERBATIM)
foreach(name ConvexLayers shared static)
  set_target_properties(ConvexLayers::${name} PROPERTIES IMPORTED_GLOBAL TRUE)
  add_dependencies(ConvexLayers::${name} convex_layers_build)
endforeach()

if(WIN32)
  install(PROGRAMS "${shared}" TYPE BIN)
elseif(APPLE)
  install(PROGRAMS "${shared}" "${out}/libconvex_layers.dylib" TYPE LIB)
else()
  # CMake sets this where the system's policy is that shared libraries are not executable.
  set(kind PROGRAMS)
  if(CMAKE_INSTALL_SO_NO_EXE)
    set(kind FILES)
  endif()
  install(${kind} "${shared}" "${out}/libconvex_layers.so.1" "${out}/libconvex_layers.so" TYPE LIB)
endif()
install(FILES ${libraries} TYPE LIB)
install(FILES include/convex_layers.h include/convex_layers.hpp TYPE INCLUDE)
install(FILES packaging/convex_layers.3 DESTINATION "${CMAKE_INSTALL_MANDIR}/man3")

# `cmake --install --prefix` chooses the prefix late, so these files are filled in only then.
set(filled "${PROJECT_BINARY_DIR}/for-install")
file(MAKE_DIRECTORY "${filled}")
install(CODE "
  include([==[${PROJECT_SOURCE_DIR}/packaging/cmake/describe.cmake]==])
  function(convex_layers_describe_installed SYSTEM VERSION POINTER_SIZE NATIVE_LIBS)
    convex_layers_describe([==[${filled}]==] \"\${CMAKE_INSTALL_PREFIX}\"
      [==[${CMAKE_INSTALL_BINDIR}]==] [==[${CMAKE_INSTALL_LIBDIR}]==] [==[${CMAKE_INSTALL_INCLUDEDIR}]==])
  endfunction()
  convex_layers_describe_installed(${SYSTEM} ${VERSION} ${POINTER_SIZE} [==[${NATIVE_LIBS}]==])")
install(FILES "${filled}/convex-layers.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(FILES "${filled}/ConvexLayersConfig.cmake" "${filled}/ConvexLayersConfigVersion.cmake"
  DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/ConvexLayers")
