#!/bin/bash
# The library in the builds that firmware teams and other systems have. It installs their compilers.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"

[[ $selection == --run ]] || "$root/.ci/install" gcc libc6-dev make cmake clang clang-tidy gcc-avr avr-libc simavr \
    gcc-mingw-w64-x86-64-win32 gcc-arm-none-eabi libnewlib-arm-none-eabi

includes=(-std=c99 "-I$root/include" "-I$root/lib")
everything=("$root"/lib/status.c "$root"/lib/{model,codec,store,expander,manager,manager/*}/*.c)

# A product that is widened afterwards has already overflowed, and only clang-tidy sees that.
where_int_has_16_bits_nothing_is_seen_to_overflow() {
    local flags=(--target=msp430 -ffreestanding -isystem /usr/lib/avr/include "${includes[@]}")
    clang "${flags[@]}" -Wall -Wextra -Wconversion -Werror -fsyntax-only "${everything[@]}"
    expect 0 clang-tidy --quiet "${everything[@]}" \
        --checks='-*,bugprone-implicit-widening-of-multiplication-result,bugprone-misplaced-widening-cast,bugprone-too-small-loop-variable' \
        -- "${flags[@]}"
}

where_int_has_16_bits_it_runs_as_it_does_here() {
    local program=("$root"/tests/package/sixteen_bits.c "$root"/examples/firmware/crc32.c "${everything[@]}")
    cc "${includes[@]}" "${program[@]}" -o here
    prints "all is well" ./here
    avr-gcc -mmcu=atmega1284p "${includes[@]}" -Os -Wall -Wextra -Werror \
        -ffunction-sections -fdata-sections -Wl,--gc-sections "${program[@]}" -o there.elf
    expect 0 timeout 120 simavr -m atmega1284p -f 16000000 there.elf
    says "all is well"
}

# compiles_for MACHINE ORDER COMPILER...: down to objects, whose ELF headers must name that CPU.
compiles_for() {
    "${@:3}" "${includes[@]}" -Os -Wall -Wextra -Wconversion -Wcast-align -Werror -c "${everything[@]}"
    expect 0 readelf --file-header --arch-specific store.o
    says "$1" "$2 endian"
}

it_compiles_for_cortex_r() {
    compiles_for Realtime little arm-none-eabi-gcc -mcpu=cortex-r5 -mthumb
    compiles_for Realtime big arm-none-eabi-gcc -mcpu=cortex-r4 -marm -mbig-endian
}

# Only string.h is taken from newlib.
it_compiles_for_mips32() {
    local flags=(-march=mips32r2 -ffreestanding -nostdlibinc -isystem /usr/include/newlib)
    compiles_for mips32r2 big clang --target=mips-none-elf "${flags[@]}"
    compiles_for mips32r2 little clang --target=mipsel-none-elf "${flags[@]}"
}

all_the_sources_compile_into_one_directory() {
    cc "${includes[@]}" -c "${everything[@]}" "$root/lib/crc_zlib.c"
    cc "${includes[@]}" "$root/examples/loopback.c" ./*.o -lz -o loopback
    [[ $(find . -name '*.o' | wc -l) == $((${#everything[@]} + 1)) ]] || die "two sources have one name"
}

mingw_builds_it_without_zlib() {
    expect 0 cmake -S "$root" -B built -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_C_COMPILER=x86_64-w64-mingw32-gcc \
        -DSMPZONE_ZLIB=OFF -DSMPZONE_WERROR=ON -DBUILD_TESTING=OFF -DCMAKE_BUILD_TYPE=None
    expect 0 cmake --build built -j2
    expect 0 cmake --install built --prefix prefix
    x86_64-w64-mingw32-gcc -Iprefix/include "$root"/examples/{loopback,firmware/crc32}.c -Lprefix/lib -lsmpzone
}

under_fetch_content_it_installs_nothing_and_what_is_not_called_is_dropped() {
    expect 0 cmake -S "$root/tests/package/firmware" -B built "-DLIBRARY_DIR=$root"
    expect 0 cmake --build built -j2
    expect 0 cmake --install built --prefix prefix
    prints prefix/bin/image find prefix -type f
    expect 0 nm prefix/bin/image
    says smpzone_expander_init smpzone_expander_poll
    never_says smpzone_expander_reload # which shares a source with what polling needs
    expect 0 cmake built -DSMPZONE_INSTALL=ON
    expect 0 cmake --build built -j2
    expect 0 cmake --install built --prefix prefix
    [[ -f prefix/include/smpzone/expander.h ]]
}

alone where_int_has_16_bits_nothing_is_seen_to_overflow
alone where_int_has_16_bits_it_runs_as_it_does_here
alone it_compiles_for_cortex_r
alone it_compiles_for_mips32
alone all_the_sources_compile_into_one_directory
alone mingw_builds_it_without_zlib
alone under_fetch_content_it_installs_nothing_and_what_is_not_called_is_dropped
finish
