#!/bin/bash
# smpzone list, show and decode, for people and as JSON.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"
# shellcheck source=tests/programs/shared.sh
. "${0%/*}/shared.sh"

policy=$domains/shelf.policy.yaml

list_has_each_expander_once_on_its_lowest_host() {
    expect 0 smpzone list --json
    json '[.expanders[].device]' '["/dev/bsg/expander-0:0","/dev/bsg/expander-0:1"]'
    rm -r "$UMOCKDEV_DIR/sys/class/sas_expander"
    expect 0 smpzone list
    says megaraid_sas
    expect 1 smpzone show
    says "no SAS expanders" aacraid hpsa
}

show_has_devices_zones_a_grid_and_the_state() {
    expect 0 smpzone apply --yes "$policy"
    expect 0 smp_zone_lock "$dev_other"
    expect 0 smpzone show --policy "$policy"
    says "enabled, 256 groups" "locked by 0x500aaaa000000b00, with no time limit" \
        "power on would change: enabled, table, phys" "SATA disk  ${bulk[0]}  bulk-disks (group 11" \
        "db reaches management, broadcast, fast-disks" "  yes  -       fast-disks: phys 8-11"
    expect 0 smpzone show --json
    json '.expanders[0] | [.locked, .lock_holder, .password_state, .phys[8].zone, .unsaved]' \
        '[true,"0x500aaaa000000b00","zero","disks-10",["enabled","table","phys"]]'
    [[ $(jq -r '.hosts[1].reaches[]' out) == "$(ctl reach backup)" ]]
}

show_tells_what_is_and_not_what_a_link_reset_would_bring() {
    local node
    for node in "$dev:10 11 12 13" "/dev/bsg/expander-0:1:14 15 16 17"; do
        expect 0 smp_zone_lock "${node%:*}"
        # shellcheck disable=SC2086 # a list of phys
        expect 0 smp_conf_zone_phy_info --pconf=<(printf '%s,30,0,1\n' ${node##*:}) "${node%:*}"
        expect 0 smp_ena_dis_zoning "${node%:*}"
        expect 0 smp_zone_activate "${node%:*}"
    done
    expect 0 smpzone show --json "$dev"
    says "phys 16-19 of expander 0x500eeee000000200 lead to an expander, are in group 1"
    [[ $(jq -r '.hosts[1].reaches[]' out) == "$(ctl reach backup)" ]]
}

an_asymmetric_table_and_a_split_port_are_reported() {
    expect 0 smpzone apply --yes "$policy"
    expect 0 smp_zone_lock "$dev"
    expect 0 smp_conf_zone_perm_tbl --deduce --permf=<(printf -- '--start=9\n%028d0c00\n' 0) "$dev"
    expect 0 smp_zone_activate "$dev"
    ctl attach shelf 12 sas "${fast[0]}"
    expect 0 smpzone show
    says asymmetric "disks-10 (one way)" "phys 12 of expander 0x500eeee000000100 are zoned differently"
}

plan_and_apply_report_in_json() {
    expect 3 smpzone plan --json "$policy"
    json '[.changes, .zone_groups.backup, .hosts[0].loses[0], .hosts[0].gains]' "[true,9,\"${bulk[0]}\",[]]"
    expect 0 smpzone apply --json --yes --save "$policy"
    json '.outcomes[0] | [.current, .saved, .maybe_locked]' '["applied","applied",false]'
    expect 0 smpzone unlock --json
    json '.outcomes[0].outcome' '"not_locked"'
    expect 2 smpzone plan --json missing
    json .error '"missing: No such file or directory"'
}

device_strings_are_escaped_everywhere() {
    local command
    printf 'A\033[2J"\n\xff\n' >"$UMOCKDEV_DIR/sys/class/sas_expander/expander-0:0/product_id"
    expect 0 smpzone apply --yes "$policy"
    for command in list show export; do
        expect 0 smpzone $command
        says 'A\x1b[2J"\x0a\xff'
    done
    cp out exported
    expect 0 smpzone plan exported
    expect 0 smpzone list --json
    json '.expanders[0].product' '"A\\x1b[2J\"\\x0a\\xff"'
    expect 0 smpzone decode <(printf '4101000e%016d1b5b324a%088d\n' 0 0)
    says 'vendor identification: \x1b[2J'
    expect 2 smpzone plan <(printf '"\\e[2J": 1')
    says '\x1b[2J'
}

decode_reads_a_trace_and_plain_hex() {
    expect 0 smpzone apply --yes "$policy"
    expect 0 smpzone decode trace
    says "host db, expander shelf: ZONE LOCK (86h) request" "zone manager password: (hidden)" \
        "active zone manager sas address: 0x500aaaa000000d00" "- phy identifier: 27"
    expect 0 smpzone decode --json trace
    json '.frames | length' "$(wc -l <trace)"
    expect 0 smpzone decode --json <<<'40 10 1d 02 00 00 00 00 01 05 00 00 00 00 00 00
41,00,00,00,0,7,0,0,0,18 # a short response
4110161d000000000005
40c00000'
    json '.frames[0].fields.phy_identifier' 5
    json '.frames[1].fields | [.number_of_phys, .zoning_enabled]' '[24,null]'
    json '.frames[2] | [.result, .fields]' '["PHY VACANT",{}]'
    json '.frames[3].function' '"unknown function"'
    expect 2 smpzone decode <<<$'40000000\n4000zz\n40860301'
    says "-:2: this is not a frame" "-:3: invalid frame length"
    expect 2 smpzone decode --revision sas3 /dev/null
}

decode_reads_the_dumps_of_smp_utils() {
    local option
    for option in -H -HHH; do
        { smp_rep_general $option "$dev" && smp_discover -m -n 2 $option "$dev"; } >dump
        expect 0 smpzone decode --json dump
        json '[.frames[] | .cut_short // .fields.phy_identifier // .fields.number_of_phys]' '[28,0,1]'
    done
    expect 0 smpzone decode dump
    says "number of zone groups: 256" "attached initiator: 14 (SMP, STP, SSP)" "zoning supported: 1 (yes)" \
        "saving supported: 15 (zoning enabled, zone permission table," "link rate: 10 (6 Gb/s)"
    never_says "cut short"
    expect 0 smpzone decode <(head -n 3 dump)
    says "cut short: 48 of the 72 bytes"
}

decode_names_every_function_of_table_35() {
    local code
    for code in 0{0..6} 1{0..5} 2{0..2} 8{0,1,2,5,6,7,8,9,a,b} 9{0..3}; do echo "41${code}0200"; done >frames
    expect 0 smpzone decode --json frames
    json '[.frames[].function] | unique | length' 30
    never_says unknown
    says "REPORT PHY EVENT INFORMATION LIST"
    expect 0 smpzone decode <<<$'40070000\n40c00000'
    says "(07h) request, reserved" "(C0h) request, vendor specific"
}

a_disabled_phy_is_not_empty() {
    expect 0 smp_phy_control --phy=9 --op=dis "$dev"
    expect 0 smpzone show
    grep -q '^  9  *disabled ' out
    grep -q '^  16-26  *empty ' out
    expect 0 smpzone show --json
    json '[.expanders[0].phys[9, 16].disabled]' '[true,false]'
}

list_draws_the_tree() {
    prints '0x500eeee000000200   0x500eeee000000100' grep -o '^ *0x[0-9a-f]*' <(smpzone list)
    expect 0 smpzone list --json
    json '[.expanders[].behind]' '[null,"0x500eeee000000200"]'
}

colour_is_only_for_a_terminal() {
    expect 3 smpzone plan "$policy"
    never_says $'\e'
    expect 3 env TERM=xterm NO_COLOR= script -qec "smpzone plan '$policy'" /dev/null
    says $'\e[31mloses'
    expect 3 env TERM=xterm NO_COLOR=1 script -qec "smpzone plan '$policy'" /dev/null
    never_says $'\e'
}

a_long_run_shows_progress() {
    expect 0 script -qec "smpzone apply --yes --save '$policy'" /dev/null
    says $'\rSaving expander 0x500eeee000000100, 1 s'
}

graphviz_draws_the_domain() {
    expect 0 smpzone apply --yes --reset-links "$domains/chain.policy.yaml"
    smpzone show --all --dot --policy "$domains/chain.policy.yaml" >domain.dot
    expect 0 dot -Tplain domain.dot
    [[ ! -s err ]]
    (($(grep -c ^node out) == 8 && $(grep -c ^edge out) == 7))
    (($(awk '/^node/ { print $NF }' out | sort -u | wc -l) == 5))
    expect 2 smpzone show --dot --json
}

in_domain decode_reads_the_dumps_of_smp_utils shelf
alone decode_names_every_function_of_table_35
in_domain a_disabled_phy_is_not_empty shelf
in_domain list_draws_the_tree chain --driver=libsas
in_domain colour_is_only_for_a_terminal shelf
in_domain a_long_run_shows_progress shelf --clock=real "save_ms: 1600"
in_domain graphviz_draws_the_domain chain
in_domain list_has_each_expander_once_on_its_lowest_host chain
in_domain show_has_devices_zones_a_grid_and_the_state shelf
in_domain show_tells_what_is_and_not_what_a_link_reset_would_bring chain
in_domain an_asymmetric_table_and_a_split_port_are_reported shelf "quirks: [no-transpose]"
in_domain plan_and_apply_report_in_json shelf
in_domain device_strings_are_escaped_everywhere shelf
in_domain decode_reads_a_trace_and_plain_hex shelf
finish
