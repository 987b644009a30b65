# These build programs of their own against this build, which a sanitizer's flags would not suit.
if(NOT CMAKE_C_FLAGS MATCHES "sanitize|coverage")
  smpzone_add_script(package BUILD=${PROJECT_BINARY_DIR})
  smpzone_add_script(debian BUILD=${PROJECT_BINARY_DIR})
  smpzone_add_script(interface BUILD=${PROJECT_BINARY_DIR})
  smpzone_add_script(release BUILD=${PROJECT_BINARY_DIR})
  smpzone_mark_slow(TESTS package debian)
endif()
