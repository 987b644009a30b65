# The simulated domain alone, which tests also drive in-process. Each part uses only those before it.
foreach(part model topology fabric firmware quirks engine control)
  file(GLOB sources CONFIGURE_DEPENDS ${part}/*.c)
  list(APPEND domain_sources ${sources})
endforeach()
add_library(smpzone_simulation STATIC ${domain_sources})
target_link_libraries(smpzone_simulation PUBLIC smpzone_common)

# The library that every program in the domain loads, and so one that needs no sanitizer's runtime.
add_library(smpzone-sim-preload MODULE preload/files.c preload/sleep.c channel/channel.c)
set_target_properties(smpzone-sim-preload PROPERTIES PREFIX "" C_VISIBILITY_PRESET hidden
                      LIBRARY_OUTPUT_DIRECTORY "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
target_include_directories(smpzone-sim-preload PRIVATE ..)
target_compile_definitions(smpzone-sim-preload PRIVATE _GNU_SOURCE)
target_compile_options(smpzone-sim-preload PRIVATE -fno-sanitize=all)
target_link_options(smpzone-sim-preload PRIVATE -fno-sanitize=all)
target_link_libraries(smpzone-sim-preload PRIVATE ${CMAKE_DL_LIBS})

# smpzone-sim looks for it beside itself, and then by the way from bindir to where it is installed.
file(RELATIVE_PATH preload_directory ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/smpzone)
set_property(SOURCE program/command.c PROPERTY COMPILE_DEFINITIONS
             PRELOAD_NAME="smpzone-sim-preload.so" PRELOAD_DIRECTORY="${preload_directory}"
             INSTALLED_PROGRAM="${CMAKE_INSTALL_FULL_BINDIR}/smpzone-sim")

file(GLOB sources CONFIGURE_DEPENDS channel/*.c linux/*.c program/*.c)
add_executable(smpzone-sim ${sources})
add_dependencies(smpzone-sim smpzone-sim-preload)
target_link_libraries(smpzone-sim PRIVATE smpzone_simulation PkgConfig::UMOCKDEV ${CMAKE_DL_LIBS})
install(TARGETS smpzone-sim)
install(TARGETS smpzone-sim-preload DESTINATION ${CMAKE_INSTALL_LIBDIR}/smpzone)
install(FILES smpzone-sim.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
