# The parts of smpzone that need no device.
smpzone_add_test(tool smpzone_made_up)
