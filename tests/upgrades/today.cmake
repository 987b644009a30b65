# Stands in for a release's lib/CMakeLists.txt, so that all else in the release links with the
# libraries in TODAY, a build directory. HEADERS is an include directory, and SUFFIX is .a or .so.
find_package(ZLIB REQUIRED)

function(import_library name file needs)
  add_library(${name} UNKNOWN IMPORTED GLOBAL)
  set_target_properties(${name} PROPERTIES IMPORTED_LOCATION ${TODAY}/lib/${file}${SUFFIX}
                        INTERFACE_INCLUDE_DIRECTORIES ${HEADERS} INTERFACE_LINK_LIBRARIES ${needs})
  foreach(alias IN LISTS ARGN)
    add_library(${alias} ALIAS ${name})
  endforeach()
endfunction()

import_library(smpzone_static libsmpzone ZLIB::ZLIB smpzone::smpzone smpzone::smpzone_static)
import_library(smpzone_bsg_static bsg/libsmpzone-bsg smpzone_static smpzone::bsg smpzone::bsg_static)
