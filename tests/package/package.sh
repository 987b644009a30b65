#!/bin/bash
# Programs outside the checkout, built in each way that a user can.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"
# shellcheck source=tests/package/policies.sh
. "${0%/*}/policies.sh"

copy_the_consumer() {
    mkdir consumer
    cp "$root"/tests/package/consumer/* "$root"/examples/{loopback,allow_pair,apply_policy}.c consumer
    cp consumer/loopback.c consumer/loopback.cpp
}

# The tree is moved afterwards, so nothing may depend on where it was put.
install_here() {
    cmake --install "$BUILD" --prefix "$PWD/elsewhere" >/dev/null
    mv elsewhere prefix
    libdir=$(dirname "$(find "$PWD/prefix" -name libsmpzone.a)")
}

# is_linked shared|static PROGRAM [LIBRARY]
is_linked() {
    local kind=static
    expect 0 readelf -d "$2"
    if grep -q "NEEDED.*lib${3:-smpzone}.so.0]" out; then
        kind=shared
    fi
    [[ $kind == "$1" ]] || die "$2 is $kind"
}

# zones shared|static SUFFIX: the three programs in ./built.
zones() {
    local program
    for program in built/loopback_{c,cpp}"$2"; do
        is_linked "$1" "$program"
        prints "libsmpzone $(smpzone --version | cut -d' ' -f2): the host reaches phys 1" "$program"
    done
    is_linked "$1" "built/allow_pair$2"
    expect 0 smpzone-sim run "$domains/shelf.yaml" -- sh -c "built/allow_pair$2 $dev 20 21 && smpzone show"
    says "zone-20 reaches zone-21"
}

by_pkg_config() {
    local kind flags link
    install_here
    copy_the_consumer
    mkdir built
    export PKG_CONFIG_PATH=$libdir/pkgconfig LD_LIBRARY_PATH=$libdir
    for kind in shared static; do
        link=(--libs)
        [[ $kind == shared ]] || link+=(--static)
        read -ra flags < <(pkg-config --cflags "${link[@]}" smpzone)
        [[ $kind == shared ]] || flags=("-Wl,-Bstatic" "${flags[@]}" "-Wl,-Bdynamic")
        cc consumer/loopback.c "${flags[@]}" -o built/loopback_c
        c++ consumer/loopback.cpp "${flags[@]}" -o built/loopback_cpp
        read -ra flags < <(pkg-config --cflags "${link[@]}" smpzone-bsg)
        [[ $kind == shared ]] || flags=("-Wl,-Bstatic" "${flags[@]}" "-Wl,-Bdynamic")
        cc consumer/allow_pair.c "${flags[@]}" -o built/allow_pair
        zones $kind ""
    done
}

the_policy_examples_by_pkg_config() {
    local example flags
    install_here
    copy_the_consumer
    export PKG_CONFIG_PATH=$libdir/pkgconfig LD_LIBRARY_PATH=$libdir
    for example in "$root"/examples/apply_policy.{c,py}; do
        (($(wc -l <"$example") <= 70)) || die "$example has more than 70 lines"
    done
    read -ra flags < <(pkg-config --cflags --libs smpzone-domain)
    cc consumer/apply_policy.c "${flags[@]}" -o shared
    is_linked shared shared smpzone-domain
    applies_policies ./shared
    applies_policies "$root/examples/apply_policy.py"

    # Debian has no static libmount, so only this project's libraries are made static.
    rm "$libdir"/libsmpzone*.so*
    read -ra flags < <(pkg-config --cflags --libs --static smpzone-domain)
    cc consumer/apply_policy.c "${flags[@]}" -o static
    is_linked static static smpzone-domain
    applies_a_policy ./static
}

# build_the_consumer DEFAULT-KIND CMAKE-ARGUMENT...
build_the_consumer() {
    copy_the_consumer
    expect 0 cmake -S consumer -B built "${@:2}"
    expect 0 cmake --build built
    zones "$1" ""
    zones shared _shared
    zones static _static
}

by_find_package() {
    local program
    install_here
    build_the_consumer shared -DCMAKE_PREFIX_PATH="$PWD/prefix"
    is_linked shared built/apply_policy smpzone-domain
    is_linked shared built/apply_policy_shared smpzone-domain
    is_linked static built/apply_policy_static smpzone-domain
    for program in built/apply_policy{,_shared,_static}; do
        applies_a_policy "$program"
    done
}

# From a repository of the files as they are now, committed or not.
by_fetch_content() {
    git init -q -b main repository
    cp -r "$root"/{CMakeLists.txt,LICENSE,include,lib,pkgconfig,examples} repository
    git -C repository add .
    git -C repository -c user.name=test -c user.email= -c commit.gpgsign=false commit -qm library
    build_the_consumer static -DGIT_URL="file://$PWD/repository"
}

without_the_optional_packages_the_library_builds_and_cmake_says_what_it_left_out() {
    PKG_CONFIG_LIBDIR=/nonexistent expect 0 cmake -S "$root" -B built -DBUILD_TESTING=OFF -DCMAKE_BUILD_TYPE=None
    says "Leaving out smpzone-sim: it needs the Debian packages libumockdev-dev umockdev libyaml-dev"
    expect 0 cmake --build built
    expect 0 built/bin/decode_frame
    says "phy 5 is in group 16"
    expect 1 grep -e -Werror built/compile_commands.json
}

alone by_pkg_config
alone the_policy_examples_by_pkg_config
alone by_find_package
alone by_fetch_content
alone without_the_optional_packages_the_library_builds_and_cmake_says_what_it_left_out
finish
