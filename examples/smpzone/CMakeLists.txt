# The parts of smpzone, a client of libsmpzone-domain. Each depends only on those above it.
#
#   report    the library's overview, for people
#   frames    SMP frames, field by field
#   check     the conformance test, which needs only a client
#   cli       the command line, the terminal, signals and the standard streams
#   via       the command of --via, as a transport
#   commands  the commands

# The first two write only to a stream that they are given.
file(GLOB sources CONFIGURE_DEPENDS report/*.c frames/*.c)
add_library(smpzone_reports STATIC ${sources})
target_include_directories(smpzone_reports PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(smpzone_reports PUBLIC smpzone_common)

add_subdirectory(check)

file(GLOB sources CONFIGURE_DEPENDS cli/*.c via/*.c commands/*.c)
add_library(smpzone_commands STATIC ${sources})
target_link_libraries(smpzone_commands PUBLIC smpzone_reports smpzone_conformance
                      smpzone::domain_static)

add_executable(smpzone main.c)
target_link_libraries(smpzone PRIVATE smpzone_commands)

install(TARGETS smpzone)
install(FILES smpzone.8 DESTINATION ${CMAKE_INSTALL_MANDIR}/man8)
install(FILES smpzone.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME smpzone)
