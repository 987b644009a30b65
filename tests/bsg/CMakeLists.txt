add_executable(test_bsg test_bsg.c)
target_compile_definitions(test_bsg PRIVATE _XOPEN_SOURCE=700)
target_link_libraries(test_bsg PRIVATE smpzone::bsg_static smpzone_check)
target_link_options(test_bsg PRIVATE LINKER:--wrap=ioctl)
add_test(NAME bsg COMMAND smpzone-sim run ${PROJECT_SOURCE_DIR}/examples/domains/chain.yaml --
                          $<TARGET_FILE:test_bsg>)
set_tests_properties(bsg PROPERTIES ENVIRONMENT ${preload_friendly})

add_executable(test_drivers test_drivers.c)
target_compile_definitions(test_drivers PRIVATE _XOPEN_SOURCE=700)
target_link_libraries(test_drivers PRIVATE smpzone::bsg_static smpzone_check)
foreach(driver mpt3sas mpi3mr mptsas libsas pm80xx smartpqi)
  add_test(NAME bsg_${driver}
           COMMAND smpzone-sim run --driver ${driver} --hotplug --clock virtual
                   ${CMAKE_CURRENT_SOURCE_DIR}/narrow.yaml -- $<TARGET_FILE:test_drivers>)
  set_tests_properties(bsg_${driver} PROPERTIES ENVIRONMENT
    "DRIVER=${driver};PATH=${PROJECT_BINARY_DIR}/bin:$ENV{PATH};${preload_friendly}")
endforeach()
