# The library against a second, independent expander. These programs need only libc, so that they
# can be cross-compiled.
set(model access broadcast configure discover dispatch draft_2006 due events link load local lock
          power record report restart routes staged values)
list(TRANSFORM model REPLACE ".+" "model/\\0.c")
set(harness compare.c compare_routes.c device.c firmware.c pair.c pair_service.c pair_storage.c
            step.c tally.c tally_links.c)

function(smpzone_add_comparison name)
  add_executable(${name} ${ARGN} ${model} ${harness})
  target_compile_definitions(${name} PRIVATE WITH_DRAFTS=$<BOOL:${SMPZONE_DRAFTS}>)
  target_link_libraries(${name} PRIVATE smpzone_tested)
endfunction()

smpzone_add_comparison(reference_random random.c generate.c generate_faults.c generate_links.c
                       generate_request.c generate_service.c)
smpzone_add_comparison(reference_exhaustive exhaustive.c alphabet.c)

# It copies the model at every step, so it has a small one.
target_compile_definitions(reference_exhaustive PRIVATE REF_GROUPS_MAX=128U REF_PHYS_MAX=3U
                                                        REF_ROUTES_MAX=1U)

# Seeds and depth. Instrumented and emulated builds are several times slower.
if(CMAKE_CROSSCOMPILING)
  add_test(NAME reference_random COMMAND reference_random 12)
  add_test(NAME reference_exhaustive COMMAND reference_exhaustive 3)
elseif(CMAKE_C_FLAGS MATCHES "sanitize|coverage")
  add_test(NAME reference_random COMMAND reference_random 48)
  add_test(NAME reference_exhaustive COMMAND reference_exhaustive 4)
else()
  add_test(NAME reference_random COMMAND reference_random)
  add_test(NAME reference_exhaustive COMMAND reference_exhaustive)
endif()
smpzone_mark_slow(TESTS reference_random reference_exhaustive
                  TARGETS reference_random reference_exhaustive)
