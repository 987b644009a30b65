smpzone_add_script(smp_utils)
if(SMPZONE_FIELD_DIR)
  smpzone_add_script(field FIELD=${SMPZONE_FIELD_DIR})
endif()
