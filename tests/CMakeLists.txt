include(quick.cmake)
add_subdirectory(support)

# smpzone_add_test(NAME [LIBRARY...] [SELECT ARGUMENT]): one cmocka program, made of the directory's
# test_*.c, and run with that argument.
function(smpzone_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" SELECT "")
  file(GLOB sources CONFIGURE_DEPENDS test_*.c)
  if(NOT SMPZONE_DRAFTS)
    list(FILTER sources EXCLUDE REGEX "/test_draft[^/]*$")
  else()
    list(FILTER sources EXCLUDE REGEX "/test_without_drafts\\.c$")
  endif()
  add_executable(test_${name} ${sources})
  smpzone_compile_quickly(test_${name})
  target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR}/lib)
  target_link_libraries(test_${name} PRIVATE ${arg_UNPARSED_ARGUMENTS} smpzone_check)
  add_test(NAME ${name} COMMAND test_${name} ${arg_SELECT}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
endfunction()

# libumockdev is preloaded ahead of AddressSanitizer's runtime.
set(preload_friendly ASAN_OPTIONS=verify_asan_link_order=0)

# smpzone_add_script(NAME [VARIABLE=VALUE...]): NAME.sh, with the programs first on its PATH.
function(smpzone_add_script name)
  add_test(NAME ${name} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh)
  set_tests_properties(${name} PROPERTIES TIMEOUT 600
    ENVIRONMENT "PATH=${PROJECT_BINARY_DIR}/bin:$ENV{PATH};${preload_friendly};${ARGN}")
endfunction()
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)

add_test(NAME harness COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/support/harness_checks.sh)
foreach(part model codec store expander checker reference intent)
  add_subdirectory(${part})
endforeach()

# What reads files and writes reports, in the domain library and in the tool, without any device.
if(TARGET smpzone)
  add_library(smpzone_offline STATIC $<TARGET_OBJECTS:smpzone_domain_parts>)
  target_link_libraries(smpzone_offline PUBLIC smpzone_reports)
endif()
add_subdirectory(${PROJECT_SOURCE_DIR}/fuzz fuzz)

# The rest run in a simulated domain.
if(TARGET smpzone-sim AND TARGET smpzone)
  foreach(part manager promises bsg simulator domain tool check interop programs package bench docs)
    add_subdirectory(${part})
  endforeach()
elseif(SMPZONE_PROGRAMS AND SMPZONE_ZLIB)
  smpzone_leave_out("the tests of the manager and the programs"
                    "libumockdev-dev umockdev libyaml-dev libjson-c-dev libmount-dev")
endif()

smpzone_add_quick_target()
