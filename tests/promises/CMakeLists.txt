# The tool's commands, without main(). machine.c stands in for what they ask of Linux.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(promises ${sources})
target_include_directories(promises PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(promises PRIVATE smpzone_commands smpzone_simulation)
target_link_options(promises PRIVATE
                    LINKER:--wrap=smpzone_manager_apply,--wrap=sleep,--wrap=opendir)

# Coverage is several times slower, and a sanitizer so slow that it gets only the sample below.
if(NOT CMAKE_C_FLAGS MATCHES sanitize)
  set(states 80000)
  if(CMAKE_C_FLAGS MATCHES coverage)
    set(states 25000)
  endif()
  add_test(NAME promises COMMAND promises ${states})
  smpzone_mark_slow(TESTS promises)
endif()

# For the quick set. With a first seed it does not ask that every kind of state be reached.
add_test(NAME promises_sample COMMAND promises 3000 1)
