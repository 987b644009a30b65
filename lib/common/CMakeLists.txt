# Text, notation and YAML, which libsmpzone-domain and the programs each have a private copy of.
file(GLOB sources CONFIGURE_DEPENDS *.c)
if(NOT JSONC_FOUND)
  list(FILTER sources EXCLUDE REGEX "/put\\.c$")
endif()
add_library(smpzone_common_objects OBJECT ${sources})
set_target_properties(smpzone_common_objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(smpzone_common_objects PUBLIC ${PROJECT_SOURCE_DIR}/include
                                                         ${PROJECT_SOURCE_DIR}/lib)
target_compile_definitions(smpzone_common_objects PUBLIC _XOPEN_SOURCE=700 _DEFAULT_SOURCE)
target_link_libraries(smpzone_common_objects PUBLIC PkgConfig::YAML
                      $<TARGET_NAME_IF_EXISTS:PkgConfig::JSONC>)
