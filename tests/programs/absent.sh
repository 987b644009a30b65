#!/bin/bash
# Maintenance days: a server that is off, a lane that is down, a module or a shelf that is out.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"
# shellcheck source=tests/programs/shared.sh
. "${0%/*}/shared.sh"

policy=$domains/dual.policy.yaml
moved=$domains/dual-moved.policy.yaml
db=0x500aaaa000000d0      # and 0 for its port on module A, or 1 for B
backup=0x500aaaa000000b0  # the same
expander=0x500eeee00000   # and its shelf, its module and 00
apply=(smpzone apply --all --strict --save --yes --reset-links)

# unplug EXPANDER PHY...
unplug() {
    local phy
    for phy in "${@:2}"; do ctl detach "$1" "$phy"; done
    ctl advance 1000
}

# plug EXPANDER ADDRESS PHY...
plug() {
    local phy
    for phy in "${@:3}"; do ctl attach "$1" "$phy" sas "$2"; done
    ctl advance 1000
}

backup_off() {
    unplug A {4..7}
    unplug B {4..7}
}

backup_on() {
    plug A ${backup}0 {4..7}
    plug B ${backup}1 {4..7}
}

module_b_off() {
    unplug B {0..7}
}

module_b_on() {
    plug B ${db}1 {0..3}
    plug B ${backup}1 {4..7}
}

second_shelf_off() {
    unplug A {8..11}
    unplug B {8..11}
}

second_shelf_on() {
    plug A ${expander}2a00 {8..11}
    plug B ${expander}2b00 {8..11}
}

changes_nothing() {
    expect 0 "${apply[@]}" --json "$@"
    json '[.changes, .hazards]' '[false,[]]'
}

# refused HAZARD ARGUMENT...: for that hazard, and with nothing sent.
refused() {
    : >trace
    expect 2 "${apply[@]}" --json "${@:2}"
    json "any(.hazards[]; .name == \"$1\")" true
    sent_no_change
}

# bay_is SERVER BAY: only that server reaches it, through each module.
bay_is() {
    local module server
    for module in a b; do
        for server in db backup; do
            prints "$([[ $server == "$1" ]] && echo accept || echo zone-violation)" \
                ctl open $server-$module "$(printf '0x500dddd000001%s%02x' $module "$2")"
        done
    done
}

# write FILE PAIRS ZONE...
write() {
    printf '%s\n' "allow: $2" zones: "${@:3}" | sed '3,$s/^/  /' >"$1"
}

db_zone="db: {devices: [${db}0, ${db}1], manage: true, optional: true}"
backup_zone="backup: {devices: [${backup}0, ${backup}1], optional: true}"
both_zone="both: {devices: [${db}0, ${db}1, ${backup}0, ${backup}1], manage: true, optional: true}"
bay_zones=('x: {slots: 0-11}' 'y: {slots: 12-23}')

a_server_that_is_off_keeps_its_zone() {
    expect 0 "${apply[@]}" "$policy"
    backup_off
    changes_nothing "$policy"
    tells 'phys 4-7 of' 'stays in the zone \"backup\"'
    expect 0 "${apply[@]}" "$moved"
    ctl power-cycle A
    backup_on
    bay_is db 12
    bay_is backup 13
}

a_server_that_is_off_in_a_shared_or_overlapping_zone_keeps_it() {
    write shared '[[both, x]]' "$both_zone" "${bay_zones[@]}"
    write overlapping '[[both, x], [backup, y]]' "$both_zone" "${backup_zone%\}}, overlap: true}" "${bay_zones[@]}"
    write idle '[[db, x]]' "$db_zone" "$backup_zone" "${bay_zones[@]}"
    local file
    for file in shared overlapping idle; do
        expect 0 "${apply[@]}" $file
        backup_off
        changes_nothing $file
        backup_on
    done
}

a_server_that_is_off_cannot_be_followed_into_other_rights() {
    expect 0 "${apply[@]}" "$policy"
    backup_off
    write swapped '[[db, y], [backup, x]]' "$db_zone" "$backup_zone" "${bay_zones[@]}"
    refused absent-device swapped
    expect 0 "${apply[@]}" --accept absent-device swapped
    backup_on
    reaches backup-a
    expect 0 "${apply[@]}" swapped
    bay_is backup 0
}

a_server_that_leaves_the_policy_while_it_is_off_returns_to_nothing() {
    write alone '[[db, x]]' "$db_zone" "${bay_zones[@]}"
    expect 0 "${apply[@]}" "$policy"
    backup_off
    expect 0 "${apply[@]}" alone
    backup_on
    reaches backup-b
}

the_phys_of_a_server_that_is_off_can_be_freed_by_name() {
    write kept '[[db, x], [backup, y]]' "$db_zone" "$backup_zone" "${bay_zones[@]}"
    expect 0 "${apply[@]}" kept
    backup_off
    echo "  free: {phys: {${expander}1a00: 4-7, ${expander}1b00: 4-7}, group: 0}" | cat kept - >freed
    expect 0 "${apply[@]}" freed
    backup_on
    reaches backup-a
}

a_server_that_leaves_a_shared_zone_while_it_is_off_is_not_taken_for_lanes() {
    write shared '[[both, x]]' "$both_zone" "${bay_zones[@]}"
    write alone '[[db, x]]' "$db_zone" "${bay_zones[@]}"
    write split '[[both, x], [backup, y]]' "${db_zone/db:/both:}" "$backup_zone" "${bay_zones[@]}"
    expect 0 "${apply[@]}" shared
    backup_off
    refused absent-device split
    refused absent-device alone
    expect 0 "${apply[@]}" --accept absent-device alone
    backup_on
    reaches backup-a
}

# Six hosts of two lanes each, named h0 to h5, and four bays. h0 manages.
write_six_hosts() {
    local host hosts='' ports=''
    for host in {0..5}; do
        hosts+="{name: h$host, sas_address: 0xa$host}, "
        ports+="{phys: $((2 * host))-$((2 * host + 1)), host: h$host}, "
    done
    cat >topology.yaml <<EOF
hosts: [$hosts]
expanders: [{name: E, sas_address: 0xe0, phys: 16, ports: [$ports {phys: 12-15, device: sas, sas_address: 0xd0, slot: 0}]}]
EOF
}

# pq FILE PAIRS P-DEVICES Q-DEVICES
pq() {
    write "$1" "$2" 'm: {devices: 0xa0, manage: true}' 'x: {slots: 0}' 'y: {slots: 1}' \
        ${3:+"p: {devices: [$3], optional: true}"} ${4:+"q: {devices: [$4], optional: true}"} \
        'rest: {devices: [0xa4, 0xa5]}'
}

servers_that_are_off_are_not_taken_for_each_other() {
    write_six_hosts
    inside --clock virtual --trace trace mistake_no_server
}

mistake_no_server() {
    pq before '[[p, x], [q, y]]' '0xa1, 0xa2' 0xa3
    expect 0 "${apply[@]}" before
    unplug E {2..5}
    changes_nothing before
    pq moved '[[p, x], [q, y]]' 0xa1 '0xa2, 0xa3'
    refused absent-device moved
    plug E 0xa1 2 3
    plug E 0xa2 4 5

    pq alike '[[p, x], [q, x]]' '0xa1, 0xa2' 0xa3
    expect 0 "${apply[@]}" alike
    unplug E {2..7}
    changes_nothing alike
    pq revoked '[[q, x]]' '' 0xa3
    refused absent-device revoked
    plug E 0xa1 2 3
    plug E 0xa2 4 5
    plug E 0xa3 6 7

    pq together '[[p, x]]' '0xa1, 0xa2' ''
    expect 0 "${apply[@]}" together
    unplug E 3 5
    pq apart '[[p, x], [q, y]]' 0xa1 0xa2
    refused absent-device apart
    plug E 0xa1 3
    unplug E 4
    pq apart '[[p, x], [q, y]]' '0xa1, 0xff' 0xa2
    refused absent-device apart
    tells 'where a device of the zone \"q\" returns'
}

an_empty_bay_is_not_taken_for_a_lane() {
    write_six_hosts
    sed -i 's/, {name: h5[^}]*}//; s/{phys: 10-11, host: h5}, //; s/8-9/8-11/' topology.yaml
    inside --clock virtual --trace trace drop_an_empty_bay
}

# h0 has two lanes and h4 has four, so h0 seems to have two down.
drop_an_empty_bay() {
    write both '[[m, m]]' 'm: {devices: 0xa0, slots: 0-1, manage: true}'
    expect 0 "${apply[@]}" both
    unplug E 13
    sed 's/0-1/0/' both >one
    expect 0 "${apply[@]}" one
    plug E 0xd1 13
    prints zone-violation ctl open h0 0xd1
}

a_lane_with_a_slot_number_follows_a_port_that_has_one_too() {
    write_six_hosts
    sed -i 's/host: h1/&, slot: 8/' topology.yaml
    inside --clock virtual pull_a_lane_from_its_slot
}

pull_a_lane_from_its_slot() {
    write plain '[[p, x]]' 'm: {devices: 0xa0, manage: true}' 'p: {devices: 0xa1}' 'x: {slots: 0}'
    expect 0 "${apply[@]}" plain
    unplug E 3
    changes_nothing plain
}

an_enclosure_device_has_no_lanes() {
    local enclosure="${expander}1a3d, ${expander}1b3d"
    write with_host '[[db, x]]' "${db_zone/]/, $enclosure]}" "$backup_zone" "x: {slots: {${expander}1000: 0-11}}"
    expect 0 "${apply[@]}" with_host
    write with_bays '[[db, x]]' "$db_zone" "$backup_zone" "x: {slots: {${expander}1000: 0-11}, devices: [$enclosure]}"
    expect 0 "${apply[@]}" with_bays
    unplug A 23
    sed -i 's/0-11/0-10/' with_bays
    expect 0 "${apply[@]}" with_bays
    plug A 0x500dddd000001a0b 23
    prints zone-violation ctl open db-a 0x500dddd000001a0b
}

a_host_with_one_address_on_both_modules_keeps_a_cable_that_is_out() {
    topology dual
    sed -i '/name: [a-z]*-b,/d; s/\(host: [a-z]*\)-b/\1-a/' topology.yaml
    inside --clock virtual --hotplug pull_one_of_its_cables
}

pull_one_of_its_cables() {
    write plain '[[db, x], [backup, y]]' "db: {devices: ${db}0, manage: true}" "backup: {devices: ${backup}0}" "${bay_zones[@]}"
    expect 0 "${apply[@]}" plain
    unplug B {4..7}
    changes_nothing plain

    plug B ${backup}0 {4..7}
    sed -i '/ y:/d; s/backup, y/backup, backup/; /backup:/s/}/, slots: 12-23}/' plain
    expect 0 "${apply[@]}" plain
    unplug B {4..7} 24
    sed -i 's/12-23/13-23/' plain
    expect 0 "${apply[@]}" plain
    plug B ${backup}0 {4..7}
    plug B 0x500dddd000001b0c 24
    expect 0 smpzone show --all --json
    json '.expanders[1].phys | [.[4].zone_group > 0, .[24].zone_group]' '[true,0]'
}

a_lane_that_is_down_follows_its_port() {
    local phy
    sed '/optional/d' "$policy" >plain
    expect 0 "${apply[@]}" plain
    for phy in 4 7 5; do
        unplug A $phy
        changes_nothing plain
    done
    sed -i 's/^  backup:/&\n    group: 40/' plain
    expect 0 "${apply[@]}" plain
    plug A ${backup}0 4 5 7
    changes_nothing plain
    bay_is backup 13
}

a_port_that_is_first_zoned_with_a_lane_down_is_a_hazard() {
    unplug A 5
    refused split-port "$policy"
    unplug A 6
    refused split-port "$policy"
    plug A ${backup}0 5 6
    expect 0 "${apply[@]}" "$policy"
}

a_disk_that_is_out_keeps_its_zone() {
    local disk=0x500dddd000001
    write named '[[db, x], [backup, y]]' "$db_zone" "$backup_zone" 'x: {slots: 0-11}' \
        "y: {devices: [${disk}a0c, ${disk}b0c, ${disk}a00, ${disk}b00], optional: true, overlap: true}"
    expect 0 "${apply[@]}" named
    unplug A 12 24
    unplug B 12 24
    changes_nothing named
}

a_disk_that_only_the_kernel_numbered_keeps_its_zone() {
    write all '[[both, x]]' "$both_zone" 'x: {slots: 0-19}'
    expect 0 "${apply[@]}" all
    unplug A 12
    unplug B 12
    changes_nothing all
}

a_mistyped_address_is_a_hazard() {
    sed "s/${backup}1/${backup}f/" "$policy" >typo
    refused missing-address typo
    tells "${backup}1" "${backup}f"
    expect 0 "${apply[@]}" "$policy"
    refused missing-address typo
    write typo '[[db, x]]' "$db_zone" "$backup_zone" 'x: {devices: [0x1], optional: true}'
    refused missing-address typo
}

a_bay_does_not_move_while_a_module_is_out_of_sight() {
    expect 0 "${apply[@]}" "$policy"
    expect 0 smpzone backup --all
    mv out before.json
    module_b_off
    changes_nothing "$policy"
    refused unseen-module "$moved"
    tells "bay 12" "apply this again"
    sed 's/0-11/0-11,23/; s/12-23/12-22/' "$policy" >empty-bay
    refused unseen-module empty-bay
    unplug A {4..7}
    changes_nothing "$policy"
    refused unseen-module "$moved"
    sed 's/^allow:/&\n  - [db, bulk-disks]/' "$policy" >wider
    expect 0 "${apply[@]}" wider
    expect 2 smpzone restore --all --strict --save --yes before.json
    says '[unseen-module]'
    plug A ${backup}0 {4..7}
    expect 0 "${apply[@]}" --accept unseen-module "$moved"
    module_b_on
    expect 0 "${apply[@]}" "$moved"
    bay_is db 12
}

a_module_that_does_not_answer_stops_only_a_change() {
    expect 0 "${apply[@]}" "$policy"
    module_b_off
    changes_nothing "$policy"
    tells "skipped expander ${expander}1b00"
    refused unseen-module "$moved"
}

a_module_that_is_off_misses_a_save() {
    expect 0 "${apply[@]}" "$policy"
    expect 0 smpzone apply --all --yes "$moved"
    module_b_off
    refused unseen-module "$moved"
}

a_server_that_is_still_to_come_is_no_sign_of_a_module() {
    module_b_off
    write first '[[db, x], [backup, y], [later, z]]' "db: {devices: ${db}0, manage: true}" "backup: {devices: ${backup}0}" \
        'later: {devices: 0x77, optional: true}' 'x: {slots: 0-11}' 'y: {slots: 12-19}' 'z: {slots: 20-23}'
    expect 0 "${apply[@]}" first
    sed -i 's/later, z/later, x/' first
    sed -i 's/0-11/0-12/; s/12-19/13-19/' first
    refused unseen-module first
}

an_unsaved_move_on_two_modules_is_a_hazard() {
    local unsaved=(smpzone apply --all --strict --yes)
    expect 0 "${apply[@]}" "$policy"
    expect 2 "${unsaved[@]}" "$moved"
    tells "bay 12" '[unsaved-module]'
    backup_off
    expect 2 "${unsaved[@]}" "$moved"
    says '[unsaved-module]'
    sed 's/^allow:/&\n  - [db, bulk-disks]/' "$policy" >wider
    expect 0 "${unsaved[@]}" wider
}

write_chain() {
    write "$1" "$2" "$db_zone" "$backup_zone" "x: {slots: {${expander}1000: 0-11}}" \
        "y: {slots: {${expander}1000: 12-23}}" "z: {slots: {${expander}2000: 0-5}, optional: true}" \
        "w: {phys: {${expander}2a00: 14-19, ${expander}2b00: 14-19}, optional: true}"
}

a_shelf_that_is_off_keeps_its_zones() {
    local pairs='[[db, x], [backup, y], [db, z], [backup, w]]'
    write_chain chain "$pairs"
    expect 0 "${apply[@]}" chain
    second_shelf_off
    changes_nothing chain
    backup_off
    changes_nothing chain
    sed -i 's/0-11/0-12/; s/12-23/13-23/' chain
    expect 0 "${apply[@]}" chain
    expect 0 smpzone show --all --json
    json '.expanders[0].phys[8].zone_group' 0
    sed '/ z:/s/, optional: true//' chain >required
    expect 2 "${apply[@]}" required
    tells '"optional: true"'
    backup_on
    second_shelf_on
    changes_nothing chain
    prints accept ctl open backup-b 0x500dddd000002b06
    prints zone-violation ctl open backup-b 0x500dddd000002b05
}

zones_that_overlap_only_on_a_shelf_that_is_off_keep_their_group() {
    write_chain chain '[[db, x], [backup, y], [db, z], [backup, w]]'
    sed -i "s/^  w:.*/  w: {slots: {${expander}2000: 5-11}, optional: true, overlap: true}/" chain
    expect 0 "${apply[@]}" chain
    second_shelf_off
    changes_nothing chain
}

groups_do_not_change_their_meaning_while_a_shelf_is_off() {
    expect 0 "${apply[@]}" "$domains/dual-chain.policy.yaml"
    second_shelf_off
    write shared '[[both, x]]' "$both_zone" 'x: {slots: 0-23}'
    refused absent-shelf shared
    echo "  closed: {phys: {${expander}1a00: 8-11, ${expander}1b00: 8-11}, group: 0}" >>shared
    expect 0 "${apply[@]}" shared
    second_shelf_on
    prints zone-violation ctl open db-a 0x500dddd000002a00
    prints zone-violation ctl open backup-a 0x500dddd000002a00
}

a_shelf_that_is_off_misses_a_save() {
    sed 's/^allow:/&\n  - [db, bulk-disks]/' "$domains/dual-chain.policy.yaml" >wider
    expect 0 "${apply[@]}" wider
    expect 0 smpzone apply --all --yes "$domains/dual-chain.policy.yaml"
    second_shelf_off
    sed "s/, ${expander}2000: 0-11//" "$domains/dual-chain.policy.yaml" >less
    refused absent-shelf less
}

two_shelves_that_are_off_are_not_a_lane_between_their_expanders() {
    cat >topology.yaml <<EOF
hosts: [{name: db, sas_address: ${db}0}]
expanders:
  - {name: e0, sas_address: 0xe0, phys: 4, ports: [{phys: 0, host: db}, {phys: 1, expander: e1, their_phys: 0},
     {phys: 2, expander: e2, their_phys: 0}, {phys: 3, device: sas, sas_address: 0xd0}]}
  - {name: e1, sas_address: 0xe1, phys: 2, ports: [{phys: 1, expander: e3, their_phys: 0}]}
  - {name: e2, sas_address: 0xe2, phys: 1}
  - {name: e3, sas_address: 0xe3, phys: 1}
EOF
    inside --clock virtual --hotplug --trace trace unplug_both_shelves
}

unplug_both_shelves() {
    write first '[[db, x]]' "db: {devices: ${db}0, manage: true}" 'x: {devices: 0xd0}'
    expect 0 "${apply[@]}" first
    unplug e1 1
    unplug e0 2
    sed -i 's/db, x/db, db/' first
    refused absent-shelf first
}

a_shelf_that_is_hidden_could_join_with_the_old_table_too() {
    local phy node
    expect 0 "${apply[@]}" "$domains/dual-chain.policy.yaml"
    node=$(smpzone list --json | jq -r ".expanders[] | select(.sas_address == \"${expander}2a00\").device")
    expect 0 smp_zone_lock "$node"
    expect 0 smp_ena_dis_zoning --disable "$node"
    expect 0 smp_zone_activate "$node"
    expect 0 smp_zone_unlock "$node"
    for phy in {8..11}; do ctl link-reset A "$phy"; done
    ctl advance 1000
    printf -- '--start=40\n%032x\n' 4 >permf
    expect 2 smpzone apply --strict --save --yes --permf permf ${expander}1a00
    says '[absent-shelf]'
}

a_plan_is_judged_by_the_ports_that_it_leaves() {
    write open '[[db, x]]' "db: {devices: ${db}0, manage: true}" 'x: {slots: 0}' 'link: {phys: 8-11, group: 1}'
    expect 3 smpzone plan open ${expander}1a00
    says '[open-link]'
}

a_lane_of_a_link_is_not_taken_for_a_shelf() {
    expect 0 "${apply[@]}" "$domains/dual-chain.policy.yaml"
    unplug A 8 9
    changes_nothing "$domains/dual-chain.policy.yaml"
    expect 0 smpzone export --all
    sed 's/^allow:/&\n  - [db, bulk-disks]/' "$domains/dual-chain.policy.yaml" >wider
    expect 0 "${apply[@]}" wider
}

a_shelf_with_cables_of_its_own_misses_a_change() {
    write_chain chain '[[db, x], [backup, y], [db, z]]'
    refused absent-shelf chain
    expect 0 "${apply[@]}" --accept absent-shelf --accept unseen-module chain
    changes_nothing chain
    sed -i "s/, ${backup}1\]/]/; s/${db}1\]/${db}1, ${backup}1]/" chain
    refused absent-shelf chain
}

show_says_where_the_state_is_not_the_policys() {
    expect 0 smpzone show --all --policy "$policy"
    tells "zoning is disabled"
    expect 0 "${apply[@]}" "$policy"
    backup_off
    expect 0 smpzone show --all --policy "$policy"
    never_says "the policy"
    backup_on
    expect 0 smpzone show --all --policy "$moved"
    tells "host ${backup}0 reaches bay 12, which the policy does not give it" \
        "host ${db}1 does not reach bay 12, which the policy gives it"
    sed 's/^  backup:/&\n    manage: true/' "$policy" >rights
    expect 0 smpzone show --all --policy rights
    tells "permission table" "not the policy's"
    sed 's/12-23/12-24/' "$policy" >wrong
    expect 0 smpzone show --all --policy wrong
    tells "cannot be compared" "slots 24"
}

exchanged_cables_are_noticed() {
    write managers '[[db, x], [backup, y]]' "$db_zone" "${backup_zone%\}}, manage: true}" "${bay_zones[@]}"
    expect 0 "${apply[@]}" managers
    module_b_off
    plug B ${db}1 {4..7}
    plug B ${backup}1 {0..3}
    expect 0 smpzone show --all --policy managers
    tells "host ${db}1 reaches bays 12-19, which the policy does not give it" \
        "the two ports of the disks in bays 0-11 go to different servers"
    expect 0 smpzone show --all
    tells "go to different servers"
    expect 0 "${apply[@]}" managers
    bay_is db 0
    expect 0 smpzone show --all --policy managers
    never_says "servers"
}

# Front and rear backplanes that give one enclosure identifier, and number their bays alike.
write_backplanes() {
    cat >topology.yaml <<EOF
hosts: [{name: db, sas_address: ${db}0}, {name: backup, sas_address: ${backup}0}, {name: db-2, sas_address: ${db}1}]
expanders:
  - {name: front, sas_address: ${expander}1a00, enclosure: 0x77, phys: 8, ports: [{phys: 0, host: db},
     {phys: 1, host: backup}, ${1:-} {phys: 4-7, device: sas, sas_address: 0x100, slot: 1}]}
  - {name: rear, sas_address: ${expander}2a00, enclosure: 0x77, phys: 8, ports: [{phys: 0, host: db-2},
     {phys: 4-7, device: sas, sas_address: 0x200, slot: 1}]}
EOF
}

bays_that_only_share_a_number_are_two() {
    write_backplanes "{phys: 2, expander: rear, their_phys: 2},"
    inside --clock virtual zone_the_backplanes
    write_backplanes
    inside --clock virtual --driver mpt3sas zone_the_backplanes
}

zone_the_backplanes() {
    write ambiguous '[[db, x]]' "$db_zone" "backup: {devices: ${backup}0}" 'x: {slots: 1}'
    expect 2 "${apply[@]}" ambiguous
    tells "both have a slot 1"
    write sides '[[db, x], [backup, y]]' "$db_zone" "backup: {devices: ${backup}0}" \
        "x: {slots: {${expander}2a00: 1-4}}" "y: {slots: {${expander}1a00: 1-4}}"
    expect 0 "${apply[@]}" sides
    reaches backup 0x000000000000010{0..3}
    reaches db-2 0x000000000000020{0..3}
}

for name in a_server_that_is_off_keeps_its_zone a_server_that_is_off_in_a_shared_or_overlapping_zone_keeps_it \
    a_server_that_is_off_cannot_be_followed_into_other_rights \
    a_server_that_leaves_the_policy_while_it_is_off_returns_to_nothing \
    the_phys_of_a_server_that_is_off_can_be_freed_by_name \
    a_server_that_leaves_a_shared_zone_while_it_is_off_is_not_taken_for_lanes \
    a_lane_that_is_down_follows_its_port a_port_that_is_first_zoned_with_a_lane_down_is_a_hazard \
    a_disk_that_is_out_keeps_its_zone a_mistyped_address_is_a_hazard \
    a_bay_does_not_move_while_a_module_is_out_of_sight an_unsaved_move_on_two_modules_is_a_hazard \
    a_shelf_with_cables_of_its_own_misses_a_change show_says_where_the_state_is_not_the_policys \
    a_module_that_is_off_misses_a_save a_server_that_is_still_to_come_is_no_sign_of_a_module \
    exchanged_cables_are_noticed; do
    in_domain $name dual --clock=virtual --hotplug
done
in_domain a_disk_that_only_the_kernel_numbered_keeps_its_zone dual --driver=mpt3sas "quirks: [no-slot-numbers]"
for name in a_shelf_that_is_off_keeps_its_zones zones_that_overlap_only_on_a_shelf_that_is_off_keep_their_group \
    groups_do_not_change_their_meaning_while_a_shelf_is_off a_lane_of_a_link_is_not_taken_for_a_shelf \
    a_shelf_that_is_hidden_could_join_with_the_old_table_too a_plan_is_judged_by_the_ports_that_it_leaves \
    a_shelf_that_is_off_misses_a_save an_enclosure_device_has_no_lanes; do
    in_domain $name dual-chain --clock=virtual --hotplug
done
in_domain a_shelf_that_is_off_keeps_its_zones dual-chain --clock=virtual --hotplug "quirks: [literal-links]"
in_domain a_module_that_does_not_answer_stops_only_a_change dual --clock=virtual
alone servers_that_are_off_are_not_taken_for_each_other
alone an_empty_bay_is_not_taken_for_a_lane
alone a_lane_with_a_slot_number_follows_a_port_that_has_one_too
alone a_host_with_one_address_on_both_modules_keeps_a_cable_that_is_out
alone two_shelves_that_are_off_are_not_a_lane_between_their_expanders
alone bays_that_only_share_a_number_are_two
finish
