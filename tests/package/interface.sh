#!/bin/bash
# The headers, the exports, and what the library needs from outside.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"

each_header_compiles_alone_as_c99_and_as_cpp() {
    local header flags=(-Wall -Wextra -Wconversion -pedantic -Werror -fsyntax-only "-I$root/include")
    for header in "$root"/include/smpzone/*.h; do
        cc -std=c99 "${flags[@]}" -x c "$header"
        c++ -std=c++11 "${flags[@]}" -x c++ "$header"
    done
}

declared_in() {
    cc -E -P "-I$root/include" "$root/include/smpzone/$1" | grep -oE '\bsmpzone_\w+\(' | tr -d '(' | sort -u
}

exported_by() {
    nm -D --defined-only "$1" | awk '$2 != "A" {print $3}' | sed -n 's/@@SMPZONE_.*//p; t; p' | sort
}

headers_and_exports_agree() {
    diff <(declared_in smpzone.h) <(exported_by "$BUILD/lib/libsmpzone.so")
    diff <(comm -13 <(declared_in smpzone.h) <(declared_in bsg.h)) <(exported_by "$BUILD/lib/bsg/libsmpzone-bsg.so")
    diff <(comm -13 <(declared_in overview.h) <(declared_in domain.h)) \
        <(exported_by "$BUILD/lib/domain/libsmpzone-domain.so")
    (($(declared_in smpzone.h | wc -l) > 80))
}

every_symbol_of_the_static_libraries_has_the_prefix() {
    nm -g --defined-only "$BUILD"/lib/libsmpzone.a "$BUILD"/lib/bsg/libsmpzone-bsg.a \
        "$BUILD"/lib/domain/libsmpzone-domain.a | grep ' [A-Z] ' >symbols
    expect 1 grep -v ' smpzone_' symbols
}

the_library_needs_four_functions_of_libc_and_has_no_writable_data() {
    cc -std=c99 -Os -ffreestanding -fno-pic -fno-stack-protector -nostdlib -r "-I$root/include" "-I$root/lib" \
        "$root"/lib/status.c "$root"/lib/{model,codec,store,expander,manager,manager/*}/*.c -o all.o
    prints "memcmp memcpy memmove memset smpzone_crc32" nm -u -j all.o
    [[ $(size all.o | awk 'NR == 2 {print $2 + $3}') == 0 ]]
}

the_domain_library_neither_prints_nor_exits_nor_handles_signals_nor_keeps_a_global() {
    nm -u -j "$BUILD/lib/domain/libsmpzone-domain.a" >needs
    grep -q '^calloc$' needs
    expect 1 grep -xE '_*(std(in|out|err)|v?d?printf(_chk)?|puts|perror|exit|abort|signal|sigaction|sysv_signal)' needs
    objdump -t "$BUILD/lib/domain/libsmpzone-domain.a" | grep ' O ' >data
    grep -q rodata data
    expect 1 grep -vE ' \.(rodata|data\.rel\.ro)' data
}

the_programs_use_public_headers_only() {
    expect 1 grep -rnE '#include "(\.\./)*(lib|model|codec|store|expander|manager|bsg|domain)/' "$root/examples"
    grep -rq '#include "common/' "$root/examples"
}

# The library's modules are its sources, and tsort refuses a circle.
no_sources_need_each_other_in_a_circle() {
    cc -std=c99 -c "-I$root/include" "-I$root/lib" "$root"/lib/{model,codec,store,expander,manager,manager/*}/*.c
    nm -A -P -g ./*.o | awk '$3 == "U" {needs[$1 " " $2]} $3 != "U" {home[$2] = $1}
        END {for (n in needs) {split(n, part); if (part[2] in home) print part[1], home[part[2]]}}' >needs
    grep -q '^./dispatch.o: ./lock.o:$' needs
    expect 0 tsort needs
}

# The checker must not share a mistake with the planner, nor the planner send a frame.
each_part_of_the_manager_knows_only_those_below_it() {
    local part known
    for part in frames: routing: checker:routing planner:routing executor:'frames|planner'; do
        known="${part%:*}|${part#*:}"
        grep -rhoE '"manager/\w+/' "$root/lib/manager/${part%:*}" >included
        expect 1 grep -vE "/(${known%|})/" included
    done
}

# The commands are those of docs/firmware.md.
a_factory_image_from_the_simulator_loads_in_firmware() {
    cp "$domains"/shelf*.yaml .
    smpzone-sim run --state state shelf.yaml -- smpzone apply --yes --save shelf.policy.yaml
    head -c 8864 state/*.flash >slot0.bin
    tail -c 8864 state/*.flash >slot1.bin
    cc "-I$root/include" "$root/tests/package/factory_image.c" "$BUILD/lib/libsmpzone.a" -lz -o firmware
    prints "8 9 10 11" ./firmware
}

alone each_header_compiles_alone_as_c99_and_as_cpp
alone headers_and_exports_agree
alone every_symbol_of_the_static_libraries_has_the_prefix
alone the_library_needs_four_functions_of_libc_and_has_no_writable_data
alone the_domain_library_neither_prints_nor_exits_nor_handles_signals_nor_keeps_a_global
alone the_programs_use_public_headers_only
alone no_sources_need_each_other_in_a_circle
alone each_part_of_the_manager_knows_only_those_below_it
alone a_factory_image_from_the_simulator_loads_in_firmware
finish
