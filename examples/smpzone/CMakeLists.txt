# The parts of smpzone. Each depends only on those above it.
#
#   survey    the expanders as they were read: plain data, ports, names, who reaches whom
#   policy    a policy's file, and from it zones, classes, groups and wanted values
#   formats   the other files that people give it
#   plan      what wanted values would change, what to warn of and what to refuse
#   report    all that, for people
#   json      all that, in JSON
#   frames    SMP frames, field by field
#   check     the conformance test, which needs only a client
#   device    Linux: bsg nodes and sysfs, or the command of --via
#   cli       the command line, the terminal and the standard streams
#   commands  the commands

# The first five need no device and no json-c, and write only to a stream that they are given.
set(lib ${PROJECT_SOURCE_DIR}/lib)
file(GLOB core CONFIGURE_DEPENDS ${lib}/common/p[hl]*.c ${lib}/common/difference.c
     ${lib}/domain/survey/*.c ${lib}/domain/policy/*.c ${lib}/domain/formats/*.c
     ${lib}/domain/plan/*.c report/*.c frames/frame_file.c)
add_library(smpzone_tool_core STATIC ${core})
target_include_directories(smpzone_tool_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(smpzone_tool_core PUBLIC smpzone_common)

add_subdirectory(check)

file(GLOB rest CONFIGURE_DEPENDS ${lib}/common/put.c ${lib}/domain/json/*.c ${lib}/domain/device/*.c
     ${lib}/domain/change/*.c ${lib}/domain/jobs/*.c frames/*.c via/*.c cli/*.c commands/*.c)
add_executable(smpzone main.c ${rest})
target_link_libraries(smpzone PRIVATE smpzone_tool_core smpzone_conformance smpzone::bsg_static
                      PkgConfig::JSONC)

install(TARGETS smpzone)
install(FILES smpzone.8 DESTINATION ${CMAKE_INSTALL_MANDIR}/man8)
install(FILES smpzone.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME smpzone)
