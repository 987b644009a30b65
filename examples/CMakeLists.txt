find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(YAML QUIET IMPORTED_TARGET GLOBAL yaml-0.1)
  pkg_check_modules(JSONC QUIET IMPORTED_TARGET GLOBAL json-c)
  pkg_check_modules(UMOCKDEV QUIET IMPORTED_TARGET umockdev-1.0)
endif()

add_compile_definitions(_XOPEN_SOURCE=700)

if(YAML_FOUND)
  add_subdirectory(common)
endif()

if(YAML_FOUND AND UMOCKDEV_FOUND)
  add_subdirectory(smpzone-sim)
else()
  smpzone_leave_out(smpzone-sim "libumockdev-dev umockdev libyaml-dev pkg-config")
endif()

if(YAML_FOUND AND JSONC_FOUND AND TARGET smpzone_bsg_static)
  add_subdirectory(smpzone)
else()
  smpzone_leave_out(smpzone "libyaml-dev libjson-c-dev pkg-config (and Linux)")
endif()

# The short programs that the guides quote.
foreach(example decode_frame loopback)
  add_executable(${example} ${example}.c)
  target_link_libraries(${example} PRIVATE smpzone::smpzone)
endforeach()
if(TARGET smpzone::bsg)
  add_executable(allow_pair allow_pair.c)
  target_link_libraries(allow_pair PRIVATE smpzone::bsg)
endif()
