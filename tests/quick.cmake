# What keeps `tests/run` short. A test or target is in its quick set unless it is marked slow.

# smpzone_mark_slow([TESTS NAME...] [TARGETS NAME...]): left to `tests/run --all`.
function(smpzone_mark_slow)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "" "TESTS;TARGETS")
  set_property(TEST ${arg_TESTS} APPEND PROPERTY LABELS slow)
  set_property(TARGET ${arg_TARGETS} PROPERTY SMPZONE_SLOW ON)
endfunction()

# For test code that takes longer to optimise than to run. What it links with is not affected.
function(smpzone_compile_quickly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:RelWithDebInfo>:-O0>)
endfunction()

function(smpzone_add_to_quick directory)
  get_directory_property(targets DIRECTORY ${directory} BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    get_target_property(is_slow ${target} SMPZONE_SLOW)
    if(NOT is_slow AND NOT target STREQUAL quick)
      add_dependencies(quick ${target})
    endif()
  endforeach()
  get_directory_property(children DIRECTORY ${directory} SUBDIRECTORIES)
  foreach(child IN LISTS children)
    smpzone_add_to_quick(${child})
  endforeach()
endfunction()

# The target `quick`: every target so far that is not marked slow.
function(smpzone_add_quick_target)
  add_custom_target(quick)
  smpzone_add_to_quick(${PROJECT_SOURCE_DIR})
endfunction()
