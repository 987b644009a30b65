#!/bin/bash
# The Debian packages, unpacked. ./lintian checks their form.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"

# unpack PACKAGE...: into ./usr, which then has the only programs of ours on the PATH.
unpack() {
    local package
    for package; do
        dpkg-deb --extract "$PACKAGES/$package"_*.deb .
    done
    PATH=$PWD/usr/bin:/usr/bin:/bin
    libdir=$PWD/usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)
}

field() {
    dpkg-deb --field "$PACKAGES/$1"_*.deb "$2"
}

each_package_says_what_it_needs() {
    local version
    version=$(smpzone --version | cut -d' ' -f2)
    prints "libsmpzone-dev libsmpzone-domain0 libsmpzone0 smpzone" sh -c "LC_ALL=C ls '$PACKAGES' | sed -n 's/_${version}_.*deb$//p'"
    expect 0 field libsmpzone0 Depends
    says libc6 zlib1g
    never_says libsmpzone0
    never_says libyaml libjson-c libmount
    expect 0 field libsmpzone-domain0 Depends
    says libsmpzone0 libyaml libjson-c libmount
    prints "libsmpzone0 (= $version), libsmpzone-domain0 (= $version), zlib1g-dev" field libsmpzone-dev Depends
    expect 0 field smpzone Depends
    says "umockdev," libumockdev0 libyaml libjson-c zlib1g
    prints same field libsmpzone0 Multi-Arch
    prints same field libsmpzone-dev Multi-Arch
}

the_tools_alone_apply_the_readmes_policy() {
    unpack smpzone
    # shellcheck disable=SC2016 # the backquotes are Markdown's
    sed -n '/^```yaml$/,/^```$/ {/^```$/q; /^```/!p}' "$root/README.md" >policy.yaml
    expect 0 smpzone-sim run --driver mpt3sas usr/share/doc/smpzone/examples/domains/shelf.yaml -- sh -ec '
        smpzone apply --yes --save policy.yaml
        smpzone-sim ctl power-cycle shelf
        smpzone-sim ctl reach db >db
        smpzone-sim ctl reach backup >backup
        printenv LD_PRELOAD'
    says "$libdir/smpzone/smpzone-sim-preload.so"
    prints "${fast[*]} $enclosure" cat db
    prints "${bulk[*]} $enclosure" cat backup
}

the_tools_come_with_their_manuals_and_the_demo() {
    unpack smpzone
    gzip --test usr/share/man/{man8/smpzone.8,man1/smpzone-sim.1}.gz
    [[ -s usr/share/bash-completion/completions/smpzone ]]
    expect 0 usr/share/doc/smpzone/examples/demo --installed
    [[ $(tail -n 6 out | tr -s ' \n' ' ') == "Host db can open: ${fast[*]} $enclosure Host backup can open: ${bulk[*]} $enclosure " ]]
}

a_program_builds_with_the_development_package_and_runs_without_it() {
    local flags
    unpack libsmpzone0 libsmpzone-domain0 libsmpzone-dev
    read -ra flags < <(PKG_CONFIG_PATH=$libdir/pkgconfig pkg-config --cflags --libs smpzone-bsg)
    cc "$root/examples/allow_pair.c" "${flags[@]}" -o allow_pair
    expect 0 readelf -d allow_pair
    says "[libsmpzone.so.0]" "[libsmpzone-bsg.so.0]"
    rm -r usr
    unpack libsmpzone0 smpzone
    LD_LIBRARY_PATH=$libdir expect 0 smpzone-sim run --driver mpt3sas "$domains/shelf.yaml" -- \
        sh -c "./allow_pair $dev 20 21 && smpzone show"
    says "zone-20 reaches zone-21"
}

a_host_tool_needs_only_the_domain_librarys_packages() {
    unpack libsmpzone0 libsmpzone-domain0 smpzone
    LD_LIBRARY_PATH=$libdir expect 0 smpzone-sim run "$domains/shelf.yaml" -- sh -ec "
        $root/examples/apply_policy.py $domains/shelf.policy.yaml
        smpzone-sim ctl reach backup >backup"
    prints "${bulk[*]} $enclosure" cat backup
}

cmake_finds_the_development_package() {
    unpack libsmpzone0 libsmpzone-domain0 libsmpzone-dev
    cp "$root"/tests/package/consumer/* "$root"/examples/{loopback,allow_pair,apply_policy}.c .
    cp loopback.c loopback.cpp
    expect 0 cmake -S . -B built -DCMAKE_PREFIX_PATH="$PWD/usr"
    expect 0 cmake --build built --target loopback_c_static
    prints "libsmpzone $(field libsmpzone0 Version): the host reaches phys 1" built/loopback_c_static
}

if [[ $selection != --run ]]; then
    export PACKAGES=$BUILD/packages # they stay there for ./lintian
    rm -rf "$PACKAGES"
    cpack --config "$BUILD/CPackConfig.cmake" -B "$PACKAGES" >/dev/null
fi
alone each_package_says_what_it_needs
alone the_tools_alone_apply_the_readmes_policy
alone the_tools_come_with_their_manuals_and_the_demo
alone a_program_builds_with_the_development_package_and_runs_without_it
alone a_host_tool_needs_only_the_domain_librarys_packages
alone cmake_finds_the_development_package
finish
