smpzone_add_test(model)
