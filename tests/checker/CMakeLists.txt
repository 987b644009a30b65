smpzone_add_test(checker)
