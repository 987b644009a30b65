# The check, which the stateful fuzzer shares.
file(GLOB sources CONFIGURE_DEPENDS check/*.c)
add_library(smpzone_intent STATIC ${sources})
target_link_libraries(smpzone_intent PUBLIC smpzone_nor)

file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(intent ${sources})
target_link_libraries(intent PRIVATE smpzone_intent)

# Instrumented and emulated builds are several times slower, and so is the CRC without zlib.
if(CMAKE_CROSSCOMPILING OR NOT SMPZONE_ZLIB OR CMAKE_C_FLAGS MATCHES "sanitize|coverage")
  add_test(NAME intent COMMAND intent 500)
else()
  add_test(NAME intent COMMAND intent)
endif()
