add_executable(promises disturbances.c promises.c runner.c world.c)
target_include_directories(promises PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(promises PRIVATE smpzone_domain smpzone_tool_core)

# Instrumented builds are several times slower.
if(CMAKE_C_FLAGS MATCHES "sanitize|coverage")
  add_test(NAME promises COMMAND promises 25000)
else()
  add_test(NAME promises COMMAND promises 100000)
endif()
