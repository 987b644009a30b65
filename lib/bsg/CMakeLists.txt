smpzone_add_library(smpzone_bsg EXPORTED bsg FILE smpzone-bsg SOURCES handle.c sysfs.c transport.c
                    MAP ${CMAKE_CURRENT_SOURCE_DIR}/smpzone-bsg.map)
target_compile_definitions(smpzone_bsg_objects PRIVATE _GNU_SOURCE _FILE_OFFSET_BITS=64)
target_link_libraries(smpzone_bsg_static PUBLIC smpzone_static)
if(TARGET smpzone_bsg_shared)
  target_link_libraries(smpzone_bsg_shared PUBLIC smpzone_shared)
  set_target_properties(smpzone_bsg_shared PROPERTIES INSTALL_RPATH $ORIGIN)
endif()
