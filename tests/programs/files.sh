#!/bin/bash
# permf, pconf and policy files, as people and smp_utils save them.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"

policy=$domains/shelf.policy.yaml
zeros=0,0,0,0,0,0,0,0,0,0,0,0,0,0

# changes OPTION...: what the plan would change, as JSON on one line.
changes() {
    expect 3 smpzone plan --json "$@"
    jq -c '.expanders[0].current' out
}

# Writes the file again in every way that it may have been saved, as ./variant.*.
write_variants() {
    sed 's/$/\r/' "$1" >variant.crlf
    tr '\n' '\r' <"$1" >variant.cr
    { printf '\xef\xbb\xbf' && cat "$1"; } >variant.bom
    iconv -t UTF-16 <variant.crlf >variant.utf16
    iconv -t UTF-16BE <"$1" >variant.utf16be
    printf '%s' "$(cat "$1")" >variant.unterminated
    { printf '# caf\xc3\xa9 %05000d\n' 0 && sed 's/$/ # why/' "$1"; } >variant.comments
}

# same_in_every_variant FILE [OPTION]
same_in_every_variant() {
    local wanted variant
    wanted=$(changes "${@:2}" "$1")
    write_variants "$1"
    for variant in variant.*; do
        [[ $(changes "${@:2}" "$variant") == "$wanted" ]] || die "$variant of $1 was misread"
    done
}

encodings_and_line_ends_make_no_difference() {
    printf -- '--start=8\n%s,4,e\n%s,a8,2\n' $zeros $zeros >permf
    printf '8,4,0,a\nc,24,0,1b\n' >pconf
    same_in_every_variant permf --permf
    same_in_every_variant pconf --pconf
    same_in_every_variant "$policy"
    [[ $(changes --permf permf | jq -c .allow) == '[[2,8],[3,8],[8,10],[9,11],[9,13],[9,15]]' ]]
    [[ $(changes --pconf pconf | jq -c '.phys[1] | [.phy, .to[]]') == '[12,27,true,false,true]' ]]
}

every_form_of_a_row_is_the_same_row() {
    local form
    for form in "--start=10\n$zeros,a,2" "--start=0xa\n${zeros//,/ } A 02" "--start=ah\n$(printf '%028d' 0)0A02" \
        "--start=10\n0,0,0,0,0,0,0,0\t0,0,0,0,0,0,a,2," "--start=10\n0,0,0,0,0,0,0,0\n0,0,0,0,0,0,a,2" \
        "--deduce\n--start=10\n$zeros,0,0,$zeros,a,2" "--start=9\n$zeros,0,2\n--start=10\n$zeros,a,2"; do
        printf -- '%b\n' "$form" >permf
        [[ $(changes --permf permf | jq -c .allow) == '[[9,10],[10,11]]' ]] || die "misread: $form"
    done
}

# refuses OPTION CONTENTS TEXT
refuses() {
    printf -- '%b\n' "$2" >file
    expect 2 smpzone plan "$1" file
    says "file:$3"
}

errors_give_file_and_line() {
    refuses --permf "$zeros,0,2\n$zeros,2\n$zeros,0,2" '2: this row has 15 bytes, not 16'
    refuses --permf "$zeros,0,2\n$zeros,0,0,2" '2: this row has 17 bytes'
    refuses --permf "# c\n$zeros,0,g" '2: "g" is not a byte in hex'
    refuses --permf "$zeros,0,102" '1: "102" is not a byte'
    refuses --permf "--start=127\n$zeros,0,2\n$zeros,0,2" '3: this would be the row of group 128'
    refuses --permf "--start=256" '1: write --start=GROUP'
    refuses --permf "-start=9\n$zeros,0,2" '1: write --start=GROUP'
    refuses --permf "$zeros,0,2\n--start=9\n$zeros,0,2" '2: --start must come before'
    refuses --permf "$zeros,0,0,$zeros,0,2" '1: these rows are for 256 groups'
    refuses --permf "# nothing" '1: the file holds no descriptors'
    refuses --permf "$zeros\n\x00,2" '2: this is not UTF-8 or UTF-16 text'
    refuses --pconf '8,0,0,9\n9,0,9\na,0,0,9' '2: this descriptor has 3 bytes, not 4'
    refuses --pconf '8,0,0,9\n1c,0,0,9' '2: expander 0x500eeee000000100 has no phy 28'
    refuses --pconf '8,0,0,80' '1: group 128 is out of range'
    refuses --pconf '\n0,0,0,8' '2: this splits a wide port'
    refuses -- 'zones:\n\tdb: {phys: 0-3}' '2: invalid YAML: indent with blanks'
    refuses -- '\x60\x60\x60yaml\nzones: {}' '1: invalid YAML: this is a Markdown fence'
    refuses -- 'zones: {}\n# caf\xe9\n' '2: '
}

huge_deep_and_self_multiplying_files_are_refused() {
    head -c 1048577 /dev/zero | tr '\0' '#' >huge
    expect 2 smpzone plan huge
    says "larger than 1 MiB"
    expect 2 smpzone plan --permf /dev/zero
    refuses -- "zones: $(printf '[%.0s' {1..5000})" '1: nested more than 16 levels deep'
    refuses -- 'a: &a [1, 1]\nb: &b [*a, *a]\nc: [*b, *b]' '3: aliases are nested'
    refuses -- "a: &a [$(printf '1,%.0s' {1..9000})]\nb: [$(printf '*a,%.0s' {1..9000})]" '2: aliases make the file too large'
    expect 3 smpzone plan <(echo 'zones: {a: {phys: 0-3, manage: &yes true}, b: {phys: 8, manage: *yes}}')
}

exports_load_in_smp_utils_and_its_reports_load_here() {
    expect 0 smpzone apply --yes "$policy"
    expect 0 smpzone export --permf permf --pconf pconf
    ctl power-cycle shelf
    expect 0 smp_zone_lock "$dev"
    expect 0 smp_conf_zone_perm_tbl --deduce --permf=permf "$dev"
    expect 0 smp_conf_zone_phy_info --pconf=pconf "$dev"
    expect 0 smp_ena_dis_zoning "$dev"
    expect 0 smp_zone_activate "$dev"
    expect 0 smp_zone_unlock "$dev"
    expect 0 smpzone plan "$policy"
    smp_rep_zone_perm_tbl --multiple --nocomma --start=2 --permf=reported "$dev"
    smp_discover_list --zpi=zpi "$dev"
    ctl power-cycle shelf
    expect 0 smpzone apply --yes --permf reported --pconf zpi
    expect 0 smpzone plan "$policy"
}

a_failed_export_leaves_the_files_alone() {
    echo old >permf
    expect 1 smpzone export --permf permf --pconf missing/pconf
    prints old cat permf
    prints permf find . -name 'permf*' -printf '%f'
}

in_domain encodings_and_line_ends_make_no_difference shelf
in_domain every_form_of_a_row_is_the_same_row shelf
in_domain errors_give_file_and_line shelf "zone_groups: 128"
in_domain huge_deep_and_self_multiplying_files_are_refused shelf
in_domain exports_load_in_smp_utils_and_its_reports_load_here shelf
in_domain exports_load_in_smp_utils_and_its_reports_load_here shelf "zone_groups: 128"
in_domain a_failed_export_leaves_the_files_alone shelf
finish
