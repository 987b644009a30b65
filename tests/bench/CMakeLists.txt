add_executable(bench_host host.c)
target_compile_definitions(bench_host PRIVATE _XOPEN_SOURCE=700)
target_link_libraries(bench_host PRIVATE smpzone_nor)

add_executable(bench_plans plans.c)
target_link_libraries(bench_plans PRIVATE smpzone_tested)

smpzone_mark_slow(TARGETS bench_host bench_plans)
