# The simulated domain alone, which tests also drive in-process. Each part uses only those before it.
foreach(part model topology fabric firmware quirks engine control)
  file(GLOB sources CONFIGURE_DEPENDS ${part}/*.c)
  list(APPEND domain_sources ${sources})
endforeach()
add_library(smpzone_domain STATIC ${domain_sources})
target_link_libraries(smpzone_domain PUBLIC smpzone_common)

file(GLOB sources CONFIGURE_DEPENDS linux/*.c)
add_executable(smpzone-sim main.c ${sources})
target_link_libraries(smpzone-sim PRIVATE smpzone_domain PkgConfig::UMOCKDEV ${CMAKE_DL_LIBS})
install(TARGETS smpzone-sim)
