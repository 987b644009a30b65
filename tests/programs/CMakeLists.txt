foreach(script simulator apply admin files output bays disks drivers existing promises_kept routes careful via)
  smpzone_add_script(${script})
endforeach()
if(NOT CMAKE_C_FLAGS MATCHES sanitize) # it repeats the same commands many times over
  smpzone_add_script(quirks)
endif()
if(SMPZONE_DRAFTS)
  smpzone_add_script(drafts)
endif()
