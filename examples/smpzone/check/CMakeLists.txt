# The conformance test. It writes and reads frames by the proposals' tables, without the codec, so
# that it can judge the library too. Each part uses only those above it.
#
#   probe, gate   sending a frame that the level allows, and a rule's verdict
#   requests      one function for each request
#   state         all that can be read of an expander, and what it has to spare
#   kept          whether a disabled expander keeps zoning, which no rule may then change
#   steps         what rules do before their point: lock, load, activate
#   restore       putting back what a rule touched
#   rules/        the rules
#   check         running them
file(GLOB sources CONFIGURE_DEPENDS *.c rules/*.c)
add_library(smpzone_conformance STATIC ${sources})
target_include_directories(smpzone_conformance PUBLIC ..)
target_link_libraries(smpzone_conformance PUBLIC smpzone::smpzone_static)
