# The simulated domain alone, which tests also drive in-process.
add_library(smpzone_domain STATIC broadcasts.c control.c domain.c firmware.c flash.c functions.c
                                  quirks.c route.c topology.c topology_ports.c transpose_quirk.c)
target_link_libraries(smpzone_domain PUBLIC smpzone_common)

add_executable(smpzone-sim main.c devices.c testbed.c)
target_link_libraries(smpzone-sim PRIVATE smpzone_domain PkgConfig::UMOCKDEV ${CMAKE_DL_LIBS})
install(TARGETS smpzone-sim)
