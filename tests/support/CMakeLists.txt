# The library, with the firmware example's CRC where there is no zlib.
add_library(smpzone_tested INTERFACE)
target_link_libraries(smpzone_tested INTERFACE smpzone::smpzone_static)
if(NOT SMPZONE_ZLIB)
  target_sources(smpzone_tested INTERFACE ${PROJECT_SOURCE_DIR}/examples/firmware/crc32.c)
endif()

add_library(smpzone_nor STATIC nor.c)
target_link_libraries(smpzone_nor PUBLIC smpzone_tested)

add_library(smpzone_check STATIC check.c rig.c)
target_include_directories(smpzone_check PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(smpzone_check PUBLIC smpzone_nor)

if(CMAKE_CROSSCOMPILING)
  target_include_directories(smpzone_check PUBLIC cmocka_standin)
  return()
endif()
find_package(PkgConfig)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(CMOCKA IMPORTED_TARGET GLOBAL cmocka)
endif()
if(NOT CMOCKA_FOUND)
  message(FATAL_ERROR "The tests need the Debian packages libcmocka-dev and pkg-config. "
                      "To build without tests, pass -DBUILD_TESTING=OFF.")
endif()
target_link_libraries(smpzone_check PUBLIC PkgConfig::CMOCKA)
