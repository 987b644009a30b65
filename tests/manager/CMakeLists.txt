smpzone_add_test(manager smpzone_simulation SELECT -any)

# The tests that try a fault at any moment or anywhere, or any values after any others.
add_test(NAME manager_sweeps COMMAND test_manager any WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
smpzone_mark_slow(TESTS manager_sweeps)
