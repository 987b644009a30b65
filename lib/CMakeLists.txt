file(GLOB sources CONFIGURE_DEPENDS *.c model/*.c codec/*.c store/*.c expander/*.c manager/*.c
                                    manager/*/*.c)
if(NOT SMPZONE_DRAFTS)
  list(FILTER sources EXCLUDE REGEX "/draft[^/]*\\.c$")
endif()
if(SMPZONE_ZLIB)
  find_package(ZLIB REQUIRED)
else()
  list(FILTER sources EXCLUDE REGEX "/crc_zlib\\.c$")
endif()

get_property(shared_supported GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
if(NOT SMPZONE_ZLIB AND (WIN32 OR CYGWIN))
  set(shared_supported OFF) # a DLL cannot leave smpzone_crc32() for its user to define
endif()

# Defines NAME_static, NAME_shared where the platform has shared libraries, and the alias
# smpzone::EXPORTED for the one that BUILD_SHARED_LIBS selects. Both are made of NAME_objects.
function(smpzone_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "EXPORTED;FILE;MAP" SOURCES)
  add_library(${name}_objects OBJECT ${arg_SOURCES})
  target_include_directories(${name}_objects PRIVATE ${PROJECT_SOURCE_DIR}/include
                                                     ${PROJECT_SOURCE_DIR}/lib)
  if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang") # so that --gc-sections can drop what is not called
    target_compile_options(${name}_objects PRIVATE -ffunction-sections -fdata-sections)
  endif()
  set(kinds static)
  if(shared_supported)
    list(APPEND kinds shared)
    set_target_properties(${name}_objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
  endif()
  foreach(kind IN LISTS kinds)
    string(TOUPPER ${kind} KIND)
    add_library(${name}_${kind} ${KIND} $<TARGET_OBJECTS:${name}_objects>)
    add_library(smpzone::${arg_EXPORTED}_${kind} ALIAS ${name}_${kind})
    set_target_properties(${name}_${kind} PROPERTIES OUTPUT_NAME ${arg_FILE}
                                                     EXPORT_NAME ${arg_EXPORTED}_${kind})
    target_include_directories(${name}_${kind} INTERFACE
      $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
      $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  endforeach()
  if(shared_supported)
    set_target_properties(${name}_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0
                                                    LINK_DEPENDS ${arg_MAP})
    target_link_options(${name}_shared PRIVATE LINKER:--version-script=${arg_MAP})
  endif()

  add_library(${name}_default INTERFACE)
  add_library(smpzone::${arg_EXPORTED} ALIAS ${name}_default)
  set_target_properties(${name}_default PROPERTIES EXPORT_NAME ${arg_EXPORTED})
  if(shared_supported AND BUILD_SHARED_LIBS)
    target_link_libraries(${name}_default INTERFACE ${name}_shared)
  else()
    target_link_libraries(${name}_default INTERFACE ${name}_static)
  endif()
  if(SMPZONE_INSTALL)
    foreach(kind IN LISTS kinds ITEMS default)
      install(TARGETS ${name}_${kind} EXPORT smpzone)
    endforeach()
  endif()
endfunction()

smpzone_add_library(smpzone EXPORTED smpzone FILE smpzone SOURCES ${sources}
                    MAP ${CMAKE_CURRENT_SOURCE_DIR}/smpzone.map)
if(NOT SMPZONE_DRAFTS)
  target_compile_definitions(smpzone_objects PRIVATE SMPZONE_NO_DRAFTS)
endif()
if(SMPZONE_ZLIB)
  foreach(target smpzone_objects smpzone_static smpzone_shared)
    if(TARGET ${target})
      target_link_libraries(${target} PRIVATE ZLIB::ZLIB)
    endif()
  endforeach()
endif()

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  add_subdirectory(bsg)
endif()
