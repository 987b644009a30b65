# The parts of smpzone that need no device.
add_library(smpzone_made_up STATIC made_up.c)
target_link_libraries(smpzone_made_up PUBLIC smpzone_tool_core smpzone_check)
smpzone_add_test(tool smpzone_made_up)
