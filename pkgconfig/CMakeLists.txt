# What `cmake --install` and CPack give besides the libraries and programs.
include(CMakePackageConfigHelpers)

install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/smpzone TYPE INCLUDE)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/libsmpzone)

# The .pc files find the prefix from their own place, so an installed tree can be moved.
file(RELATIVE_PATH prefix_from_pc ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH libdir_in_prefix ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH includedir_in_prefix ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
string(REGEX REPLACE "/$" "" prefix_from_pc ${prefix_from_pc})
if(SMPZONE_ZLIB)
  set(private_libraries -lz)
endif()
set(modules smpzone)
if(TARGET smpzone::bsg)
  list(APPEND modules smpzone-bsg)
endif()
if(TARGET smpzone::domain)
  list(APPEND modules smpzone-domain)
endif()
foreach(module IN LISTS modules)
  configure_file(${module}.pc.in ${module}.pc @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${module}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()

# Every release keeps the promises of the earlier ones.
set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/smpzone)
configure_file(smpzoneConfig.cmake.in smpzoneConfig.cmake @ONLY)
write_basic_package_version_file(smpzoneConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT smpzone NAMESPACE smpzone:: FILE smpzoneTargets.cmake DESTINATION ${package_directory})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/smpzoneConfig.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/smpzoneConfigVersion.cmake
        DESTINATION ${package_directory})

if(PROJECT_IS_TOP_LEVEL)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/examples/domains
          DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/libsmpzone/examples)
  install(PROGRAMS ${PROJECT_SOURCE_DIR}/examples/demo
          DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/libsmpzone/examples)

  # `cpack` makes the library, development and tools packages of debian/control.
  set(CPACK_GENERATOR External)
  set(CPACK_PACKAGE_NAME libsmpzone)
  set(CPACK_EXTERNAL_PACKAGE_SCRIPT ${CMAKE_CURRENT_SOURCE_DIR}/debian/cpack.cmake)
  set(CPACK_SMPZONE_WORK_DIRECTORY ${PROJECT_BINARY_DIR}/debian)
  set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_SOURCE_DIR}/debian/refuse_deb.cmake)
  include(CPack)
endif()
