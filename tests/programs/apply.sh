#!/bin/bash
# smpzone plan, apply and export, with policies.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"
# shellcheck source=tests/programs/shared.sh
. "${0%/*}/shared.sh"

policy=$domains/shelf.policy.yaml
chain_policy=$domains/chain.policy.yaml

shelf_is_split() {
    reaches db "${fast[@]}" "$enclosure"
    reaches backup "${bulk[@]}" "$enclosure"
}

chain_is_split() {
    reaches db 0x500dddd00000010{0,1} 0x500dddd000000227
    reaches backup 0x500dddd00000010{2,3} 0x500dddd000000228
}

the_shelf_is_split_saved_and_exported() {
    expect 3 smpzone plan "$policy"
    sent_no_change
    expect 0 smpzone apply --yes --save "$policy"
    shelf_is_split
    ctl power-cycle shelf
    shelf_is_split
    expect 0 smpzone plan --save "$policy"
    says "Nothing to change"
    smpzone export >exported
    expect 0 smpzone apply --yes <(echo 'zones: {all: {phys: 0-15, manage: true}}')
    expect 0 smpzone apply --yes exported
    shelf_is_split
    smpzone export | diff - exported
}

the_chain_is_split_saved_and_exported() {
    expect 0 smpzone apply --yes --save --reset-links "$chain_policy"
    chain_is_split
    ctl power-cycle switch
    ctl power-cycle shelf
    chain_is_split
    expect 0 smpzone plan --save "$chain_policy"
    smpzone export "$dev" 0x500eeee000000100 >exported
    expect 0 smpzone plan exported
    smpzone export --json "$dev" expander-0:1 >exported
    expect 0 smpzone plan exported
}

sas1_gets_a_clear_refusal() {
    expect 1 smpzone apply --yes "$policy"
    says "no zoning support" "SAS-1.1"
    prints "db shelf > 40000000" grep '>' trace
}

# refuses POLICY TEXT [OPTION...]
refuses() {
    printf '%b\n' "$1" >policy.yaml
    expect 2 smpzone apply --yes policy.yaml "${@:3}"
    says "$2"
    sent_no_change
}

bad_policies_are_refused_before_any_change() {
    local db='zones:\n  db: {phys: 0-3, manage: true}\n'
    refuses 'zones:\n  db: {phys: 0-2, manage: true}' 'policy.yaml:2: this splits a wide port: phys 0-3'
    refuses "$db  a: {phys: 4-5}\n  b: {phys: 6-7}" 'policy.yaml:3: this splits a wide port'
    refuses "$db  a: {phys: 8-9}\n  b: {devices: ${fast[1]}}" 'policy.yaml:4: phy 9 of expander 0x500eeee000000100 is in two zones: "a" and "b"'
    refuses "$db  a: {phys: 28}" 'policy.yaml:3: expander 0x500eeee000000100 has no phy 28'
    refuses "$db  a: {phys: 20}" 'phy 20 of expander 0x500eeee000000100 is vacant'
    refuses "$db  a: {devices: [0x77]}" 'policy.yaml:3: the device 0x0000000000000077 is not attached'
    refuses "$db  a: {phys: {0x77: 1}}" 'policy.yaml:3: this host has no expander 0x0000000000000077'
    refuses "$db  a: {phy: 8}" 'policy.yaml:3: unknown key "phy"'
    refuses "$db  a: {group: 9}" 'the zone "a" needs phys or devices'
    refuses "$db  db: {phys: 8}" 'the zone "db" is defined twice'
    refuses "${db}allow:\n  - [db, disks]" 'policy.yaml:4: unknown zone "disks"'
    refuses "${db}allow: [db, db]" 'must be a pair'
    refuses "$db  a: {phys: 8, group: 7}" 'group must be a number from 8 to 255'
    refuses "$db  a: {phys: 8, group: 128}" 'has group 128, but expander 0x500eeee000000100 has only 128 groups'
    refuses "$db  a: {phys: 8, group: 9}\n  b: {phys: 9, group: 9}" 'both have group 9'
    refuses "$db$(printf '  z%d: {phys: []}\\n' {1..120})" 'policy.yaml:122: too many groups'
    refuses "$db$(printf '  z%d: {phys: []}\\n' {1..248})" 'too many zones'
    refuses "$db  a: {phys: 8, manage: maybe}" 'manage must be true or false'
    refuses "$db  a: {phys: 8, persistent: false}" 'persistent: false' --save
    refuses "$db" 'cannot save the permission table' --save
    refuses 'zones:\n  db: {phys: 0-3}' 'lose its management rights'
    refuses '' 'policy.yaml:1: the file is empty'
}

force_gives_up_the_rights_and_the_password_gets_them_back() {
    sed 's/, manage: true//' "$policy" >policy.yaml
    expect 3 smpzone plan policy.yaml
    says "apply needs --force"
    expect 0 smpzone apply --yes --force policy.yaml
    expect 0 smpzone apply --yes "$policy"
    says "still ZERO"
}

a_chain_needs_its_links_reset_and_a_choice_of_expander() {
    expect 2 smpzone apply --yes "$chain_policy"
    says "--reset-links"
    refuses 'zones: {db: {phys: 0-3}}' '/dev/bsg/expander-0:1 (0x500eeee000000100)'
    refuses 'zones: {db: {phys: 0-3}}' 'phys must say whose' "$dev" expander-0:1
    refuses 'zones: {db: {phys: {0x500eeee000000200: 16}}}' 'is a link to expander' "$dev" expander-0:1
    expect 2 smpzone show /dev/bsg/sas_host0
    says "not the bsg node of a SAS expander"
    expect 3 smpzone plan "$chain_policy"
    says "reset the links of phys 16-19"
}

one_expander_on_two_nodes_is_locked_once_over_one_path() {
    expect 0 smpzone apply --yes "$policy" "$dev" "$dev_other"
    prints 1 grep -c '> 4086' trace
    expect 1 grep backup trace
}

apply_asks_and_takes_no_for_an_answer() {
    expect 1 smpzone apply "$policy"
    says "loses SATA disk ${bulk[0]} (bulk-disks, phy 12)" "not confirmed"
    expect 1 smpzone apply "$policy" <<<n
    sent_no_change
    expect 0 smpzone apply "$policy" <<<y
    says "not saved" "still ZERO"
    shelf_is_split
}

a_change_while_the_question_waits_calls_it_off() {
    mkfifo answer
    smpzone apply "$policy" <answer >out 2>err &
    exec 3>answer
    until grep -q 'y/N' err; do sleep 0.02; done
    smpzone unlock 2>second && die "a second program got in"
    grep -q "another program on this host" second
    ctl detach shelf 8
    echo y >&3
    wait $! && die "it went ahead"
    says "changed since it was read"
    sent_no_change
}

locks_of_others_and_of_dead_scripts_are_named() {
    expect 0 smp_zone_lock "$dev_other"
    expect 1 smpzone apply --yes "$policy"
    says "locked by another zone manager, 0x500aaaa000000b00"
    expect 1 smpzone unlock
    expect 0 smp_zone_unlock "$dev_other"
    expect 0 smp_zone_lock "$dev"
    expect 1 smpzone apply --yes "$policy"
    says "already locked by this host" "smpzone unlock"
    expect 0 smpzone unlock
    expect 0 smpzone apply --yes "$policy"
}

ctrl_c_unlocks() {
    env --default-signal=INT smpzone apply --yes --save "$policy" >out 2>err &
    until grep -qs Saving out; do sleep 0.02; done
    kill -INT $!
    wait $! && die "it reported success"
    says cancelled "current values applied, saved values unknown"
    expect 0 smp_rep_general "$dev"
    says "zone locked: 0"
}

a_swapped_disk_keeps_its_zone_and_never_falls_back_unnoticed() {
    expect 0 smpzone apply --yes --save "$policy"
    ctl attach shelf 8 sas 0x88
    prints accept ctl open db 0x88
    sed 's/8-11/8-10/; s/12-15/12-15, persistent: false/' "$policy" >policy.yaml
    expect 0 smpzone apply --yes policy.yaml
    says "phys 12-15 of expander 0x500eeee000000100 are not persistent"
    ctl attach shelf 11 sas 0x8b # now in no zone, though its saved group is db's
    prints zone-violation ctl open db 0x8b
    expect 0 smpzone export
}

an_hba_with_an_address_of_all_ones_and_an_enclosure_in_group_2_are_accepted() {
    topology shelf
    sed -i 's/0x500aaaa000000d00/0xffffffffffffffff/' topology.yaml
    inside rezone_with_the_enclosure_in_group_2
}

rezone_with_the_enclosure_in_group_2() {
    expect 0 smpzone apply --yes --force --pconf <(echo 1b,0,0,2)
    expect 0 smpzone show
    says "management (group 2)"
    expect 0 smpzone apply --yes "$policy"
    shelf_is_split
}

enabling_zoning_with_the_host_in_group_0_is_checked_first() {
    expect 2 smpzone apply --yes --pconf <(echo 8,0,0,9)
    says "lose its management rights"
}

export_refuses_what_no_policy_can_say() {
    expect 1 smpzone export
    says "zoning is disabled" "--permf"
    expect 0 smpzone apply --yes "$policy"
    expect 0 smpzone apply --yes --pconf <(echo 8,0,0,4)
    expect 1 smpzone export
    says "phy 8"
    [[ ! -s out ]]
}

for quirk in "" no-transpose no-discover-list stale-address zero-resid duplicate-requests; do
    in_domain the_shelf_is_split_saved_and_exported shelf "quirks: [$quirk]" "vacant: 20"
    in_domain the_chain_is_split_saved_and_exported chain "quirks: [$quirk]"
done
in_domain sas1_gets_a_clear_refusal shelf "quirks: [sas1]"
in_domain bad_policies_are_refused_before_any_change shelf "zone_groups: 128" "vacant: 20" "saving: [enabled, phys]"
in_domain force_gives_up_the_rights_and_the_password_gets_them_back shelf
in_domain a_chain_needs_its_links_reset_and_a_choice_of_expander chain
in_domain one_expander_on_two_nodes_is_locked_once_over_one_path shelf
in_domain apply_asks_and_takes_no_for_an_answer shelf
in_domain a_change_while_the_question_waits_calls_it_off shelf
in_domain locks_of_others_and_of_dead_scripts_are_named shelf
in_domain ctrl_c_unlocks shelf "save_ms: 1000"
in_domain a_swapped_disk_keeps_its_zone_and_never_falls_back_unnoticed shelf
alone an_hba_with_an_address_of_all_ones_and_an_enclosure_in_group_2_are_accepted
in_domain enabling_zoning_with_the_host_in_group_0_is_checked_first shelf
in_domain export_refuses_what_no_policy_can_say shelf
finish
