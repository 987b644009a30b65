smpzone_add_test(expander)
