# The parts of libsmpzone-domain that need no device. They get the programs' heap.
add_library(smpzone_made_up STATIC made_up.c)
target_include_directories(smpzone_made_up PUBLIC .)
target_link_libraries(smpzone_made_up PUBLIC smpzone_offline smpzone_check)
smpzone_add_test(domain_parts smpzone_made_up)
add_subdirectory(api)
