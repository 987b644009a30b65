# A firmware team's project. It fetches the library from LIBRARY_DIR, and installs only its own image.
cmake_minimum_required(VERSION 3.21)
project(firmware C)

set(SMPZONE_DRAFTS OFF)
set(SMPZONE_ZLIB OFF)
include(FetchContent)
FetchContent_Declare(smpzone SOURCE_DIR ${LIBRARY_DIR})
FetchContent_MakeAvailable(smpzone)

set(port ${LIBRARY_DIR}/examples/firmware)
add_executable(image ${LIBRARY_DIR}/examples/loopback.c ${port}/crc32.c)
target_link_libraries(image PRIVATE smpzone::smpzone)
target_link_options(image PRIVATE LINKER:--gc-sections)
install(TARGETS image)
