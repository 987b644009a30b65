find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)
add_test(NAME docs COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/check_docs.py)

# The guides quote the firmware port, so it is compiled here too, for this machine.
add_library(quoted_port OBJECT ${PROJECT_SOURCE_DIR}/examples/firmware/port.c)
target_compile_definitions(quoted_port PRIVATE GROUPS=256U)
target_link_libraries(quoted_port PRIVATE smpzone::smpzone_static)

smpzone_add_script(guide)
