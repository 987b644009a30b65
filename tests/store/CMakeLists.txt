smpzone_add_test(store)
