# libsmpzone-domain through its public headers alone.
add_library(smpzone_scarcity OBJECT allocator.c sweep.c)
target_compile_definitions(smpzone_scarcity PUBLIC _GNU_SOURCE)
target_link_libraries(smpzone_scarcity PUBLIC smpzone::domain_static smpzone_check)
target_link_options(smpzone_scarcity INTERFACE LINKER:--wrap=fopen,--wrap=fopen64
                    LINKER:--wrap=opendir,--wrap=realpath)

smpzone_add_test(domain_api smpzone_scarcity smpzone_simulation)
target_sources(test_domain_api PRIVATE site.c)

add_executable(test_domain_bsg over_bsg.c)
target_link_libraries(test_domain_bsg PRIVATE smpzone_scarcity)
add_test(NAME domain_bsg
         COMMAND smpzone-sim run --driver mpt3sas --clock virtual
                 ${PROJECT_SOURCE_DIR}/examples/domains/chain.yaml
                 -- $<TARGET_FILE:test_domain_bsg>
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/examples/domains)
set_tests_properties(domain_bsg PROPERTIES ENVIRONMENT ${preload_friendly})
