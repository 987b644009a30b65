smpzone_add_test(expander)
target_sources(test_expander PRIVATE ${PROJECT_SOURCE_DIR}/examples/firmware/recipes/interrupt.c)
