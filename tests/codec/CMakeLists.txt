smpzone_add_test(codec)
target_compile_definitions(test_codec PRIVATE $<$<NOT:$<BOOL:${SMPZONE_DRAFTS}>>:SMPZONE_NO_DRAFTS>)
