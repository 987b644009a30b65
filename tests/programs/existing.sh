#!/bin/bash
# Zoning that is already there: export, backup, restore and enable.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"
# shellcheck source=tests/programs/shared.sh
. "${0%/*}/shared.sh"

policy=$domains/shelf.policy.yaml
chain_policy=$domains/chain.policy.yaml

# by_hand PERMF PCONF: zones the first expander with smp_utils.
by_hand() {
    expect 0 smp_zone_lock "$dev"
    expect 0 smp_conf_zone_perm_tbl --deduce --permf=<(printf -- '%b\n' "$1") "$dev"
    expect 0 smp_conf_zone_phy_info --pconf=<(printf -- '%b\n' "$2") "$dev"
    expect 0 smp_ena_dis_zoning "$dev"
    expect 0 smp_zone_activate "$dev"
    expect 0 smp_zone_unlock "$dev"
}

current() {
    smpzone backup --all | jq -c '[.expanders[].current]'
}

zeros=$(printf '%028d' 0)

export_round_trips_ordinary_states() {
    local phys before
    for phys in '8,0,0,a' '1b,0,0,2' '4,0,0,1\n5,0,0,1\n6,0,0,1\n7,0,0,1' '9,4,0,3'; do
        by_hand "--start=8\n${zeros}0506\n${zeros}000a" "0,0,0,8\n1,0,0,8\n2,0,0,8\n3,0,0,8\n$phys"
        before=$(current)
        smpzone export >exported
        ctl power-cycle shelf
        expect 0 smpzone apply --yes exported
        [[ $(current) == "$before" ]] || die "this is another state: $(cat exported)"
    done
    prints 'manage: true broadcast: false broadcast: true' grep -oE '(manage|broadcast): [a-z]+' exported
}

part_of_a_cascade_is_said_to_be_that() {
    expect 0 smpzone backup "$dev"
    tells "only part of a cascade: it leaves out expander 0x500eeee000000100"
    expect 0 smpzone apply --yes --reset-links "$chain_policy"
    expect 1 smpzone export "$dev"
    says "only part of a cascade is named" 0x500eeee000000100 --all
    expect 0 smpzone export --permf permf "$dev"
    tells "only part of a cascade"
    expect 0 smpzone export --all
    [[ ! -s err ]]
}

a_cascade_is_restored_in_one_transaction() {
    expect 0 smpzone apply --yes --reset-links "$chain_policy"
    smpzone backup --all --json >backup.json
    ctl power-cycle switch
    ctl power-cycle shelf
    expect 2 smpzone restore --yes backup.json
    says --reset-links
    expect 1 smpzone restore --reset-links backup.json <<<n
    expect 0 smpzone restore --yes --reset-links --save --strict backup.json
    ctl power-cycle switch
    ctl power-cycle shelf
    reaches db 0x500dddd00000010{0,1} 0x500dddd000000227
    reaches backup 0x500dddd00000010{2,3} 0x500dddd000000228
    expect 0 smpzone restore --yes --save backup.json
    says "Nothing to change"
}

a_state_that_no_policy_can_say_comes_back_exactly() {
    expect 0 smpzone password --new-password-file <(echo hunter2)
    expect 0 smpzone apply --yes --save --password-file <(echo hunter2) "$policy"
    by_hand "--start=20\n${zeros}0102" '8,0,0,5\n9,0,0,a\n10,20,0,14'
    expect 1 smpzone export
    smpzone backup >backup.json
    expect 1 grep -i -e hunter2 -e 68756e -e password backup.json
    expect 0 smpzone apply --yes --save <(echo 'zones: {all: {phys: 0-15, manage: true}}')
    expect 0 smpzone restore --yes --exact backup.json
    smpzone backup | diff - backup.json
}

restore_maps_a_replaced_expander_and_minds_a_moved_host() {
    expect 0 smpzone apply --yes "$policy"
    smpzone backup | sed 's/0x500eeee000000100/0x500eeee000000900/; s/0x500aaaa000000b00/0x500aaaa000000c00/' >backup.json
    ctl power-cycle shelf
    expect 2 smpzone restore --yes backup.json
    says "backup.json:6: this host has no expander 0x500eeee000000900" --map
    expect 2 smpzone restore --yes --strict --map 0x500eeee000000900=0x500eeee000000100 backup.json
    tells "the host 0x500aaaa000000b00 is on phys 4-7"
    expect 0 smpzone restore --yes --strict --map 0x500eeee000000900=0x500eeee000000100 \
        --map 0x500aaaa000000c00=0x500aaaa000000b00 backup.json
    reaches backup "${bulk[@]}" "$enclosure"
    expect 2 smpzone restore "$policy"
    says 'not a file that "smpzone backup" wrote'
    expect 2 smpzone restore
}

enable_undoes_disable_behind_the_same_guards() {
    expect 2 smpzone enable --yes
    says "lose its management rights"
    expect 0 smpzone apply --yes "$policy"
    expect 2 smpzone disable --yes --strict
    tells "several hosts share the SATA disks"
    expect 0 smpzone disable --yes
    expect 1 smpzone enable <<<n
    says "loses SATA disk ${bulk[0]}"
    expect 0 smpzone enable --yes --save
    ctl power-cycle shelf
    reaches db "${fast[@]}" "$enclosure"
    reaches backup "${bulk[@]}" "$enclosure"
}

in_domain export_round_trips_ordinary_states shelf
in_domain part_of_a_cascade_is_said_to_be_that chain
in_domain a_cascade_is_restored_in_one_transaction chain
in_domain a_state_that_no_policy_can_say_comes_back_exactly shelf
in_domain restore_maps_a_replaced_expander_and_minds_a_moved_host shelf
in_domain enable_undoes_disable_behind_the_same_guards shelf
finish
