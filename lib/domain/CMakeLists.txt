# The parts of libsmpzone-domain. Each depends only on lib/common and those above it.
#
#   survey    the expanders as they were read: plain data, names, who reaches whom
#   policy    a policy's file, and from it zones, classes, groups and wanted values
#   formats   the other files that people give it
#   plan      what wanted values would change, what to warn of and what to refuse
#   json      all that, in JSON
#   device    Linux's bsg nodes and sysfs, or the caller's own clients
#   handle    a domain, its heaps, and the frame around each call
#   jobs      the calls that change no zoning
#   change    those that do

# The first five need no device, so the tests and the fuzzers use them alone.
file(GLOB sources CONFIGURE_DEPENDS survey/*.c policy/*.c formats/*.c plan/*.c json/*.c)
add_library(smpzone_domain_parts OBJECT ${sources})
file(GLOB sources CONFIGURE_DEPENDS device/*.c *.c jobs/*.c change/*.c)
add_library(smpzone_domain_calls OBJECT ${sources})
set_source_files_properties(device/openers.c PROPERTIES COMPILE_DEFINITIONS _GNU_SOURCE) # statx
foreach(target smpzone_domain_parts smpzone_domain_calls)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_link_libraries(${target} PUBLIC smpzone_common_objects PkgConfig::MOUNT)
endforeach()

# Their names have no prefix, so they are linked into one object in which only the API is global.
set(objects $<TARGET_OBJECTS:smpzone_common_objects> $<TARGET_OBJECTS:smpzone_domain_parts>
            $<TARGET_OBJECTS:smpzone_domain_calls>)
set(whole ${CMAKE_CURRENT_BINARY_DIR}/domain${CMAKE_C_OUTPUT_EXTENSION})
add_custom_command(OUTPUT ${whole} COMMAND_EXPAND_LISTS VERBATIM
  COMMAND ${CMAKE_LINKER} -r -o ${whole} ${objects}
  COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=smpzone_* --keep-global-symbol=__x86.*
          ${whole}
  DEPENDS ${objects} smpzone_common_objects smpzone_domain_parts smpzone_domain_calls)

smpzone_add_kinds(smpzone_domain EXPORTED domain FILE smpzone-domain
                  MAP ${CMAKE_CURRENT_SOURCE_DIR}/smpzone-domain.map
                  STATIC ${whole} SHARED ${objects})
foreach(kind static shared)
  if(TARGET smpzone_domain_${kind})
    set_target_properties(smpzone_domain_${kind} PROPERTIES LINKER_LANGUAGE C INSTALL_RPATH $ORIGIN)
    target_link_libraries(smpzone_domain_${kind} PUBLIC smpzone_bsg_${kind}
      PRIVATE ${YAML_LDFLAGS} ${JSONC_LDFLAGS} ${MOUNT_LDFLAGS})
  endif()
endforeach()
