# CPack reads this once it knows its generator. Its DEB generator would put the build as it is in one
# package, whose files clash with those of the packages in ./control.
if(CPACK_GENERATOR STREQUAL DEB)
  message(FATAL_ERROR "-G DEB does not make libsmpzone's Debian packages. Leave it out:\n"
                      "  cpack --config ${CPACK_OUTPUT_CONFIG_FILE} -B build")
endif()
