#!/bin/bash
# Debian's smp-utils, unmodified, against the library's expander.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"

# Groups 8 and 9 are the hosts; 10 is phy 8 and 11 is phy 12. Group 8 manages.
write_files() {
    printf -- '--start=8\n%028d040e\n%028d0802\n%028d0102\n%028d0202\n' 0 0 0 0 >permf
    printf '%x,4,0,8\n' 0 1 2 3 >pconf
    printf '%x,4,0,9\n' 4 5 6 7 >>pconf
    printf '8,0,0,a\nc,0,0,b\n' >>pconf
}

load() {
    write_files
    expect 0 smp_zone_lock "$dev"
    expect 0 smp_conf_zone_perm_tbl --deduce --permf=permf "$@" "$dev"
    expect 0 smp_conf_zone_phy_info --pconf=pconf "$@" "$dev"
    expect 0 smp_ena_dis_zoning "$@" "$dev"
}

zone() {
    load "$@"
    expect 0 smp_zone_activate "$dev"
    expect 0 smp_zone_unlock --activate "$dev"
}

is_zoned() {
    reaches db "${fast[0]}"
    reaches backup "${bulk[0]}"
}

is_open() {
    reaches backup "${fast[@]}" "${bulk[@]}" "$enclosure"
}

zone_and_save() {
    zone --save=3
    is_zoned
    ctl power-cycle shelf
    is_zoned
}

zone_without_saving() {
    zone
    is_zoned
    ctl power-cycle shelf
    is_open
    zone
}

saved_zoning_survives_a_power_cycle_and_a_new_run_and_unsaved_zoning_does_not() {
    topology shelf
    inside --state unsaved zone_without_saving
    inside --state unsaved is_open
    inside --state saved zone_and_save
    inside --state saved is_zoned
    inside is_open
}

report_general_follows_the_lock() {
    expect 0 smp_rep_general "$dev"
    says "number of phys: 28" "long response: 1" "number of zone groups: 1" "zone locked: 0" \
        "zoning supported: 1" "zoning enabled: 0" "saving zone permission table supported: 1"
    expect 0 smp_zone_lock --inactivity=50 "$dev"
    says 500aaaa000000d00
    expect 0 smp_ena_dis_zoning "$dev"
    expect 0 smp_rep_general "$dev_other"
    says "zone locked: 1" "zone configuring: 1" "SAS address (hex): 500aaaa000000d00" \
        "zone lock inactivity time limit: 50"
    expect 35 smp_zone_lock "$dev_other"
    says "Zone lock violation" 500aaaa000000d00
    expect 36 smp_zone_unlock --activate "$dev"
    expect 4 smp_zone_activate --expected=9999 "$dev"
    ctl advance 4999
    expect 35 smp_zone_lock "$dev_other"
    ctl advance 1
    expect 0 smp_zone_lock "$dev_other"
    expect 0 smp_rep_general --zero "$dev"
    says "number of phys: 28"
    never_says "zoning supported"
}

each_type_of_table_is_reported() {
    load --save=1
    expect 0 smp_conf_zone_perm_tbl --deduce --permf=<(printf -- '--start=8\n%028d1000\n' 0) "$dev"
    local type=0 row
    for row in 0002 1002 0002 0002; do
        expect 0 smp_rep_zone_perm_tbl --report=$((type++)) --start=8 --num=1 --nocomma "$dev"
        says "$(printf '%060d' 0)$row" "zone locked: 1"
    done
    expect 0 smp_zone_activate "$dev"
    expect 0 smp_rep_zone_perm_tbl --report=2 --start=8 --num=1 --nocomma "$dev"
    says "$(printf '%060d' 0)040e" "[saved]"
    expect 0 smp_rep_zone_perm_tbl --multiple "$dev"
    [[ $(grep -vc '^#' out) == 256 ]]
}

the_annex_example() {
    printf -- '--start=10\n%s\n%032d\n' ffffffffffffffffffffffffffffffff 0 >permf
    expect 0 smp_zone_lock "$dev"
    expect 0 smp_conf_zone_perm_tbl --deduce --permf=permf "$dev"
    expect 0 smp_rep_zone_perm_tbl --report=1 --bits=13 "$dev"
    local none=0100000000000 ten=0100000000100
    [[ $(grep -E '^[0-9]+ +[01]{13}' out | cut -c4- | tr -d ' ' | paste -sd' ') == \
        "$none 1111111111111 $ten $ten $none $none $none $none $ten $ten 0111000011101 $none $ten" ]]
}

discover_shows_all_four_values_and_hides_other_zones() {
    zone --save=3
    expect 0 smp_zone_lock "$dev"
    expect 0 smp_conf_zone_phy_info --pconf=<(echo 8,34,0,14) "$dev"
    expect 0 smp_discover --phy=8 "$dev"
    says "attached SAS address: ${fast[0]}" "attached target: ssp=1" "  zone group: 10" \
        "default zone group: 0" "saved zone group: 10" "saved zoning enabled: 1" \
        "shadow zone group: 20" "shadow inside ZPSDS persistent: 1" \
        "shadow requested inside ZPSDS: 1" "shadow zone group persistent: 1"
    expect 22 smp_discover --phy=8 "$dev_other"
    expect 0 smp_discover --phy=8 --ignore "$dev_other"
    expect 16 smp_discover --phy=28 "$dev"
    expect 0 smp_discover --phy=27 --ignore "$dev"
    says "virtual phy: 1"
}

discover_list_in_both_forms_and_as_zone_phy_information() {
    zone
    local type
    for type in 0 1; do
        expect 0 smp_discover_list --descriptor=$type --phy=7 --num=3 --one "$dev_other"
        says "phy   8: inaccessible (phy vacant)"
        expect 0 smp_discover_list --descriptor=$type --phy=12 --num=1 "$dev_other"
        says "descriptor type: $type" "attached SAS address: ${bulk[0]}" "sata_device=1" "zone group: 11"
        expect 0 smp_discover_list --descriptor=$type --filter=3 --ignore --num=40 --one "$dev"
        [[ $(grep -c attached: out) == 17 ]]
    done
    expect 0 smp_discover_list --zpi=zpi "$dev"
    [[ $(grep -v '^#' zpi | grep -v ',0$') == "$(cat pconf)" && $(grep -vc '^#' zpi) == 28 ]]
}

the_password_is_set_reported_and_demanded() {
    expect 33 smp_rep_zone_man_pass "$dev"
    expect 0 smp_conf_zone_man_pass --new-pass=swordfish --save=3 "$dev"
    expect 33 smp_zone_lock "$dev"
    echo -1 >disabled
    expect 38 smp_conf_zone_man_pass --password=swordfish --new-fpass=disabled "$dev"
    ctl power-cycle shelf
    expect 0 smp_zone_lock --password=swordfish "$dev"
    ctl presence shelf on
    prints "'swordfish'" smp_rep_zone_man_pass --report=2 "$dev"
    expect 0 smp_conf_zone_man_pass --new-fpass=disabled "$dev"
    if grep -q 73776f7264 trace; then
        die "the password is in the trace"
    fi
}

a_zoned_broadcast_reaches_only_those_that_its_source_does() {
    zone
    local db backup
    db=$(ctl broadcasts db)
    backup=$(ctl broadcasts backup)
    expect 0 smp_zoned_broadcast --szg=10 "$dev"
    expect 0 smp_zoned_broadcast --szg=11 "$dev"
    expect 32 smp_zoned_broadcast --szg=10 "$dev_other"
    prints "$db" ctl broadcasts db
    prints $((backup + 1)) ctl broadcasts backup
}

saving_shows_and_makes_others_wait() {
    load --save=3
    expect 0 smp_zone_activate "$dev"
    expect 0 smp_rep_general "$dev"
    says "  saving: 1"
    expect 5 smp_ena_dis_zoning --save=3 "$dev"
    expect 39 smp_conf_zone_man_pass --save=1 "$dev"
    ctl advance 299
    ctl power-cycle shelf
    is_open
    zone --save=3
    ctl advance 300
    ctl power-cycle shelf
    is_zoned
}

firmwares_own_functions() {
    zone
    expect 0 smp_rep_manufacturer "$dev"
    says "vendor identification: SMPZONE"
    expect 1 smp_rep_phy_err_log "$dev"
    expect 32 smp_phy_control --phy=8 --op=dis "$dev_other"
    expect 19 smp_phy_control --phy=8 --op=ca "$dev"
    expect 0 smp_phy_control --phy=12 --op=dis "$dev_other"
    prints no-destination ctl open backup "${bulk[0]}"
    expect 0 smp_phy_control --phy=12 --op=lr "$dev"
    prints zone-violation ctl open backup "${bulk[0]}" # a disabled SATA phy loses its group
}

zone_activate_travels_through_the_zpsds() {
    local shelf=/dev/bsg/expander-0:1
    expect 0 smpzone apply --yes --reset-links "$domains/chain.policy.yaml"
    expect 0 smp_discover --phy=16 "$dev"
    says "  inside ZPSDS: 1" "attached requested inside ZPSDS: 1" "routing attribute: table"
    expect 0 smp_rep_exp_route_tbl "$dev"
    says "routed SAS address: 0x500dddd000000103" "phy bit map: 0x0000000f0000" "zone group: 11"
    expect 0 smp_zone_lock "$dev"
    expect 0 smp_zone_lock "$shelf"
    expect 0 smp_conf_zone_phy_info --pconf=<(echo 0,4,0,b) "$shelf"
    prints retry ctl open backup 0x500dddd000000100
    expect 0 smp_zoned_broadcast --broadcast=8 --szg=1 "$dev"
    prints accept ctl open backup 0x500dddd000000100
}

alone saved_zoning_survives_a_power_cycle_and_a_new_run_and_unsaved_zoning_does_not
in_domain report_general_follows_the_lock shelf
in_domain each_type_of_table_is_reported shelf
in_domain the_annex_example shelf
in_domain the_annex_example shelf "zone_groups: 128"
in_domain discover_shows_all_four_values_and_hides_other_zones shelf
in_domain discover_list_in_both_forms_and_as_zone_phy_information shelf
in_domain the_password_is_set_reported_and_demanded shelf
in_domain a_zoned_broadcast_reaches_only_those_that_its_source_does shelf
in_domain saving_shows_and_makes_others_wait shelf "save_ms: 300" "saving: [enabled, table, phys]"
in_domain firmwares_own_functions shelf
in_domain zone_activate_travels_through_the_zpsds chain
finish
