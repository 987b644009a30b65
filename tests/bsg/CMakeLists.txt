add_executable(test_bsg test_bsg.c)
target_compile_definitions(test_bsg PRIVATE _XOPEN_SOURCE=700)
target_link_libraries(test_bsg PRIVATE smpzone::bsg_static smpzone_check)
target_link_options(test_bsg PRIVATE LINKER:--wrap=ioctl)
add_test(NAME bsg COMMAND smpzone-sim run ${PROJECT_SOURCE_DIR}/examples/domains/chain.yaml --
                          $<TARGET_FILE:test_bsg>)
set_tests_properties(bsg PROPERTIES ENVIRONMENT ${preload_friendly})
