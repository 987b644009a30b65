# The tool's commands, without main(). machine.c stands in for what they ask of Linux.
set(lib ${PROJECT_SOURCE_DIR}/lib)
set(tool ${PROJECT_SOURCE_DIR}/examples/smpzone)
file(GLOB commands CONFIGURE_DEPENDS ${lib}/common/put.c ${lib}/domain/json/*.c
     ${lib}/domain/device/*.c ${lib}/domain/change/*.c ${lib}/domain/jobs/*.c ${tool}/frames/*.c
     ${tool}/via/*.c
     ${tool}/cli/*.c ${tool}/commands/*.c)
list(FILTER commands EXCLUDE REGEX "/(disks|disk_use|check)\\.c$")
add_library(promises_tool STATIC ${commands})
target_link_libraries(promises_tool PUBLIC smpzone_tool_core PkgConfig::JSONC)
target_compile_definitions(promises_tool PRIVATE _XOPEN_SOURCE=700)
set_target_properties(promises_tool PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(promises ${sources})
target_include_directories(promises PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(promises PRIVATE promises_tool smpzone_simulation)
target_link_options(promises PRIVATE
                    LINKER:--wrap=smpzone_manager_apply,--wrap=sleep,--wrap=sigaction)

# Instrumented builds are several times slower.
if(CMAKE_C_FLAGS MATCHES "sanitize|coverage")
  add_test(NAME promises COMMAND promises 25000)
else()
  add_test(NAME promises COMMAND promises 80000)
endif()
