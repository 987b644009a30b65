#!/bin/bash
# Password files and permf files must mean to smpzone what they mean to the real smp_utils.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"
# shellcheck source=tests/programs/shared.sh
. "$root/tests/programs/shared.sh"

# The expander's password, in hex, as smp_utils reads it back.
password_now() {
    smp_rep_zone_man_pass --raw "$dev" | od -An -v -tx1 -j8
}

each_sets_the_same_password_from_the_same_file() {
    local form theirs
    ctl presence shelf on
    for form in '73,65,63,72,65,74\n' 736563726574 '# c\n\n \t"secret"  # d\n# e\n' "'it\"s' junk" '"a #b"\n"c"' \
        '61\n"b"' '61\t62 0063\n6\n' '6162\n6364#c' cafe 12345 '6162 6364' '6162\n63,64' ' -1 # c' '61\n-1' '""' \
        '"a\xc2\xa0b"\r\n' "\"$(printf 'x%.0s' {1..32})\"" "$(printf '7a,%.0s' {1..32})"; do
        printf -- '%b' "$form" >file
        expect 0 smp_conf_zone_man_pass --new-fpass=file "$dev"
        theirs=$(password_now)
        expect 0 smp_conf_zone_man_pass --new-pass=other "$dev"
        expect 0 smpzone password --new-password-file file
        [[ $(password_now) == "$theirs" ]] || die "$form is$theirs to smp_utils, but$(password_now)"
    done
}

a_new_password_that_may_not_be_what_was_meant_is_pointed_out() {
    ctl presence shelf on
    expect 0 smpzone password --new-password-file <(echo 123456)
    tells "is read as smp_utils reads it"
    expect 0 smpzone password --new-password-file <(echo decade1)
    tells "some of its digits are ignored"
    expect 0 smpzone password --save --new-password-file <(echo '"123456"')
    never_says "is read as"
    expect 2 smpzone password --new-password-file <(echo '#secret')
    says "only a comment"
}

# Release 0.1 set the text "cafe" from this file, on one expander; the other has the bytes CAh FEh.
the_released_reading_still_opens_what_it_locked() {
    echo cafe >file
    expect 0 smp_conf_zone_man_pass --new-pass=cafe "$dev"
    expect 0 smp_conf_zone_man_pass --new-fpass=file /dev/bsg/expander-0:1
    expect 1 smpzone apply --yes --reset-links --password-file <(echo beef) "$domains/chain.policy.yaml"
    expect 0 smpzone apply --yes --reset-links --password-file file "$domains/chain.policy.yaml"
    expect 0 smpzone password --all --password-file file --new-password-file file
    expect 0 smp_conf_zone_man_pass --fpass=file --new-pass='#old' "$dev"
    expect 0 smpzone password --password-file <(echo '#old') --new-password-file file "$dev"
}

a_permf_is_warned_of_exactly_where_smp_utils_would_load_another_table() {
    local row=0,0,0,0,0,0,0,0,0,0,0,0,0,80,0,2 start ours warned differs
    for start in --start=10 --start=010 '--start= 10' --start=10h --start=0xa --start=ah '--start 10' \
        '--start = 10' --START=10 --start=9\\n--start=10 "--start=9\n$row\n--start=12" "--start=9\n$row\n--start=10"; do
        printf -- '%b\n%s\n' "$start" $row >permf
        expect 0 smpzone apply --yes --force --json --permf permf
        warned=$(jq '[.warnings[] | select(test("for smp_utils"))] | length' out)
        ours=$(smpzone export --permf - 2>/dev/null)
        ctl power-cycle shelf
        expect 0 smp_zone_lock "$dev"
        expect 0 smp_conf_zone_perm_tbl --deduce --permf=permf "$dev"
        expect 0 smp_zone_activate "$dev"
        differs=0
        [[ $(smpzone export --permf - 2>/dev/null) == "$ours" ]] || differs=1
        ((warned == differs)) || die "$start: the warning is wrong"
        ctl power-cycle shelf
    done
}

in_domain each_sets_the_same_password_from_the_same_file shelf
in_domain a_new_password_that_may_not_be_what_was_meant_is_pointed_out shelf
in_domain the_released_reading_still_opens_what_it_locked chain
in_domain a_permf_is_warned_of_exactly_where_smp_utils_would_load_another_table shelf "zone_groups: 128"
finish
