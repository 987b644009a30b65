# The parts that read files, which are also fuzzed.
add_library(smpzone_files STATIC compile.c hexfile.c password_file.c policy.c)
target_link_libraries(smpzone_files PUBLIC smpzone_common)

add_executable(smpzone access.c admin.c apply.c decode.c expanders.c export.c fields.c
                       frame_json.c input.c
                       json.c main.c
                       names.c plan.c plan_report.c show.c warnings.c)
target_link_libraries(smpzone PRIVATE smpzone_files smpzone::bsg_static PkgConfig::JSONC)

install(TARGETS smpzone)
install(FILES smpzone.8 DESTINATION ${CMAKE_INSTALL_MANDIR}/man8)
install(FILES smpzone.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME smpzone)
