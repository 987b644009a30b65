#!/bin/bash
# A release has one version number, and one way to its Debian packages.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"

every_part_has_the_version_of_the_headers() {
    local version library
    version=$(sed -nE 's/^#define SMPZONE_VERSION_[A-Z]+ ([0-9]+).*/\1/p' "$root/include/smpzone/status.h" | paste -sd.)
    expect 0 smpzone --version
    says "smpzone $version"
    prints "$version" dpkg-parsechangelog -l "$root/pkgconfig/debian/changelog" -S Version
    prints "Version: $version" grep ^Version: "$BUILD/pkgconfig/smpzone.pc"
    grep -q "^\.TH .* \"libsmpzone $version\"" "$root/examples/smpzone/smpzone.8"
    grep -q "^\.TH .* \"libsmpzone $version\"" "$root/examples/smpzone-sim/smpzone-sim.1"
    for library in libsmpzone bsg/libsmpzone-bsg domain/libsmpzone-domain; do
        expect 0 readelf -d "$BUILD/lib/$library.so.$version"
        says "soname: [${library#*/}.so.0]"
    done
}

cpacks_own_deb_generator_is_refused_with_the_right_command() {
    expect 1 cpack -G DEB --config "$BUILD/CPackConfig.cmake" -B made
    tells "cpack --config $BUILD/CPackConfig.cmake -B build"
    prints "" find . -name '*.deb'
}

alone every_part_has_the_version_of_the_headers
alone cpacks_own_deb_generator_is_refused_with_the_right_command
finish
