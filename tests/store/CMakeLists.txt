if(CMAKE_CROSSCOMPILING)
  # Those take minutes in an emulator, and try the same code as the rest.
  smpzone_add_test(store SELECT -any_byte)
else()
  smpzone_add_test(store)
endif()
set(recipes ${PROJECT_SOURCE_DIR}/examples/firmware/recipes)
target_sources(test_store PRIVATE ${recipes}/drivers.c ${recipes}/interrupt.c)
