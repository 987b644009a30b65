smpzone_add_test(codec)
