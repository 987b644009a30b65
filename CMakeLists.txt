cmake_minimum_required(VERSION 3.21)

# The version is written once, in the header.
file(STRINGS include/smpzone/status.h version_lines REGEX "^#define SMPZONE_VERSION_")
string(REGEX REPLACE ".*MAJOR ([0-9]+).*MINOR ([0-9]+).*PATCH ([0-9]+).*" "\\1.\\2.\\3"
       version "${version_lines}")

project(smpzone VERSION ${version} LANGUAGES C
        DESCRIPTION "SAS zoning: SMP codec, expander state machine and zone manager")

include(GNUInstallDirs)
include(CMakeDependentOption)

option(SMPZONE_DRAFTS "Build the draft revisions 07-305r2, 07-305r0 and 2006" ON)
option(SMPZONE_ZLIB "Take the CRC from zlib; if OFF, the user defines smpzone_crc32()" ON)
option(SMPZONE_PROGRAMS "Build smpzone, smpzone-sim and the examples" ${PROJECT_IS_TOP_LEVEL})
option(SMPZONE_DOMAIN "Build libsmpzone-domain; the programs bring it anyway" ${SMPZONE_PROGRAMS})
cmake_dependent_option(SMPZONE_INSTALL "Add to the parent project's install" OFF
                       "NOT PROJECT_IS_TOP_LEVEL;NOT SMPZONE_PROGRAMS" ON)
option(SMPZONE_REQUIRE_ALL "Fail, rather than leave a part out, if a package is missing" OFF)
option(SMPZONE_WERROR "Treat warnings as errors" OFF)
option(BUILD_SHARED_LIBS "Make smpzone::smpzone the shared library" ${PROJECT_IS_TOP_LEVEL})
set(SMPZONE_FIELD_DIR "" CACHE PATH "smp_utils' example zoning files, for extra tests")

if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_TESTING "Build the tests, which need cmocka" ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wcast-align -Wvla -Wmissing-prototypes
                      $<$<BOOL:${SMPZONE_WERROR}>:-Werror>)
endif()

# Says that a part is not built, and which Debian packages would bring it back.
function(smpzone_leave_out part packages)
  if(SMPZONE_REQUIRE_ALL)
    message(FATAL_ERROR "${part} needs the Debian packages: ${packages}")
  endif()
  message(STATUS "Leaving out ${part}: it needs the Debian packages ${packages}")
endfunction()

add_subdirectory(lib)
if(SMPZONE_PROGRAMS AND SMPZONE_ZLIB)
  add_subdirectory(examples)
elseif(SMPZONE_PROGRAMS)
  message(STATUS "Leaving out the programs: they need SMPZONE_ZLIB")
endif()
if(SMPZONE_INSTALL)
  add_subdirectory(pkgconfig)
endif()
if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
