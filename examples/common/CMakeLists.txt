# What the two programs share.
set(common document.c document_values.c notation.c problem.c secrets.c text.c)
list(TRANSFORM common PREPEND ${PROJECT_SOURCE_DIR}/lib/common/)
add_library(smpzone_common STATIC ${common})
target_include_directories(smpzone_common PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..
                                                 ${PROJECT_SOURCE_DIR}/lib)
target_compile_definitions(smpzone_common PUBLIC _XOPEN_SOURCE=700)
target_link_libraries(smpzone_common PUBLIC smpzone::smpzone_static PkgConfig::YAML)
