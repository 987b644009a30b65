# What the two programs share.
add_library(smpzone_common STATIC complain.c memory.c)
target_include_directories(smpzone_common PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_link_libraries(smpzone_common PUBLIC smpzone_common_objects smpzone::smpzone_static)
