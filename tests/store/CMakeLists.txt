smpzone_add_test(store)
set(recipes ${PROJECT_SOURCE_DIR}/examples/firmware/recipes)
target_sources(test_store PRIVATE ${recipes}/drivers.c ${recipes}/interrupt.c)
