# CPack runs this. Its own DEB generator can write no Multi-Arch field before CMake 3.31, and calls
# ldconfig from maintainer scripts where Debian wants a trigger.
set(output ${CPACK_TOPLEVEL_DIRECTORY}/packages)
file(REMOVE_RECURSE ${output})
execute_process(COMMAND ${CMAKE_CURRENT_LIST_DIR}/build ${CPACK_PACKAGE_VERSION}
                        ${CPACK_SMPZONE_WORK_DIRECTORY} ${output}
                COMMAND_ERROR_IS_FATAL ANY)
file(GLOB CPACK_EXTERNAL_BUILT_PACKAGES ${output}/*.deb)
