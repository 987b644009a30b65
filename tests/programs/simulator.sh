#!/bin/bash
# smpzone-sim: its command line, topologies, verbs, state and quirks.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"

run_exits_with_the_commands_status() {
    topology shelf
    expect 7 smpzone-sim run topology.yaml -- sh -c 'exit 7'
    expect 143 smpzone-sim run topology.yaml -- sh -c 'kill $$'
    expect 127 smpzone-sim run topology.yaml -- ./missing
    expect 2 smpzone-sim run topology.yaml true
    expect 2 smpzone-sim run --clock fast topology.yaml -- true
    expect 2 smpzone-sim run --driver hpsa topology.yaml -- true
    says smartpqi
    expect 2 smpzone-sim run --link-reset-ms 0 topology.yaml -- true
    expect 2 smpzone-sim run missing.yaml -- true
    says missing.yaml
    expect 2 smpzone-sim run topology.yaml -- smpzone-sim ctl advance 5
    says "--clock manual"
    expect 2 ctl reach db
    says "only inside"
    expect 0 smpzone-sim --help
    says "power-cycle EXP"
}

# refuses SED-SCRIPT TEXT: chain.yaml, so edited, is refused with that text.
refuses() {
    sed "$1" "$domains/chain.yaml" >t.yaml
    expect 2 smpzone-sim run t.yaml -- true
    says "t.yaml:$2"
}

a_bad_topology_gets_file_line_and_cause() {
    refuses 's/zone_groups/groups/' '17: unknown key "groups"'
    refuses 's/zone_groups: 128/zone_groups: 64/' '17: unknown zone_groups "64"'
    refuses 's/phys: 41/phys: 256/' '8: phys must be a number from 1 to 255'
    refuses 's/39-40/39-41/' '13: switch has no phy 41'
    refuses 's/4-7/3-7/' '11: phy 3 of switch is used twice'
    refuses 's/4-7/7-4/' '11: "7-4" is not a list of phys'
    refuses 's/host: db/host: dbb/' '10: there is no host "dbb"'
    refuses 's/expander: shelf/expander: switch/' '12: a cable from switch to switch makes a loop'
    refuses 's/20-23/20-22/' '12: phys has 4 phys but their_phys has 3'
    refuses 's/, their_phys: 20-23//' '12: a port needs exactly one of'
    refuses 's/0x500dddd000000227/0x500dddd000000103/' '19: the SAS address 0x500dddd000000103 is already used on line 13'
    refuses 's/0x500dddd000000227/12345/' '13: "12345" is not a SAS address'
    refuses 's/name: backup/name: db/' '4: there is already a host "db"'
    refuses 's/zone_groups: 128/vacant: 2/' '19: phy 2 of shelf is vacant'
    refuses 's/zone_groups: 128/quirks: [slow]/' '17: unknown quirk "slow"'
    refuses 's/zone_groups: 128/phys: 24/' '17: the key "phys" is given twice'
    refuses '/0x500eeee000000100/d' '14: an expander needs the key "sas_address"'
    refuses 's/227}/227, slot: 254}/' '13: 2 slots from 254 go past the last'
    refuses 's/227}/227, slot: 255}/' '13: slot must be a number from 0 to 254'
    refuses 's/227}/227, device_name: 0x0}/' '13: a device cannot have the name 0'
    refuses 's/host: db}/host: db, device_name: 0x1}/' '10: device_name needs a device'
    refuses 's/zone_groups: 128/enclosure: top/' '17: enclosure must be'
    refuses 's/host: db}/host: db/' '11: invalid YAML'
}

each_host_sees_each_expander_in_sysfs() {
    prints 0x500eeee000000100 cat /sys/class/sas_device/expander-1:1/sas_address
    prints "SIM EXPANDER" cat /sys/class/sas_expander/expander-0:1/product_id
    prints 0x500aaaa000000b00 cat /sys/class/sas_phy/phy-1:3/sas_address
    expect 0 smp_zone_lock /dev/bsg/expander-1:1
    says 500aaaa000000b00
    prints "backup shelf > 4086030900000000$(printf 'xx%.0s' {1..32}) backup shelf < 4186000300000000500aaaa000000b00" cat trace
}

a_refused_connection_is_ecomm() {
    expect 0 smp_zone_lock "$dev"
    expect 0 smp_ena_dis_zoning "$dev"
    expect 0 smp_zone_activate "$dev"
    prints retry ctl open db 0x500eeee000000100
    expect 1 smpzone show expander-0:1
    says "Communication error on send"
}

devices_come_and_go() {
    printf 'zones: {db: {phys: 0-3, manage: true}, disks: {phys: 8-15, persistent: false}}\nallow: [[db, disks]]' >policy
    expect 0 smpzone apply --yes policy
    local count
    count=$(ctl broadcasts db)
    ctl link-reset shelf 8
    ctl attach shelf 9 sas 0x99
    ctl attach shelf 12 sata "${bulk[0]}"
    ctl detach shelf 13
    prints no-destination ctl open db "${bulk[1]}"
    ctl attach shelf 13 sata "${bulk[1]}"
    prints accept ctl open db "${fast[0]}"
    prints zone-violation ctl open db 0x99
    prints accept ctl open db "${bulk[0]}"
    prints zone-violation ctl open db "${bulk[1]}"
    prints $((count + 3)) ctl broadcasts db
    expect 2 ctl detach shelf 20
    expect 2 ctl detach shelf 28
    expect 2 ctl detach jbod 0
    expect 2 ctl attach shelf 20 nvme 0x1
    expect 2 ctl reach
    says "usage: smpzone-sim ctl reach HOST"
}

a_host_plugged_into_a_link_gets_nothing_and_the_link_can_come_back() {
    expect 0 smpzone apply --yes --save --reset-links "$domains/chain.policy.yaml"
    local phy count
    count=$(ctl broadcasts backup)
    ctl link-reset shelf 0
    ctl link-reset shelf 2
    prints $((count + 1)) ctl broadcasts backup # only for its own disk
    for phy in 16 17 18 19; do
        ctl detach switch $phy
    done
    ctl attach shelf 20 sas 0x500aaaa000000b00
    reaches backup 0x500dddd000000228
    ctl attach switch 17 sas 0x500eeee000000100
    reaches backup 0x500dddd00000010{2,3} 0x500dddd000000228
}

save_the_policy() {
    expect 0 smpzone apply --yes --save "$domains/shelf.policy.yaml"
}

is_closed() {
    reaches db
}

damaged_or_foreign_state_never_means_zoning_off() {
    local file=state/0x500eeee000000100.flash
    topology shelf "save_ms: 50"
    inside --state state save_the_policy
    [[ $(stat -c %a "$file") == 600 ]]
    cp "$file" good
    printf '\x7f' | dd of="$file" bs=1 seek=4000 conv=notrunc status=none
    expect 0 inside --state state is_closed
    cp good "$file"
    sed -i 's/phys: 28/phys: 29/' topology.yaml
    inside --state state is_closed 2>message
    grep -q "other phys, groups" message
    truncate -s 100 "$file"
    expect 2 inside --state state is_closed
    says "is damaged"
}

no_transpose_writes_rows_only() {
    expect 0 smp_zone_lock "$dev"
    expect 0 smp_conf_zone_perm_tbl --deduce --permf=<(printf -- '--start=10\n%028d0101\n' 0) "$dev"
    expect 0 smp_conf_zone_phy_info --pconf=<(printf '0,0,0,8\n4,0,0,a\n8,0,0,a\n9,0,0,8\n') "$dev"
    expect 0 smp_ena_dis_zoning "$dev"
    expect 0 smp_zone_activate "$dev"
    expect 0 smp_rep_zone_perm_tbl --start=8 --num=3 --nocomma "$dev"
    [[ $(grep -v '^[#-]' out | cut -c61- | paste -sd' ') == "0002 0002 0102" ]]
    reaches db
    reaches backup "${fast[1]}"
}

the_other_quirks_show() {
    expect 1 smp_discover_list --phy=0 "$dev"
    expect 22 smp_discover --phy=20 "$dev"
    grep -q '^db shelf < 411016.*500aaaa000000d00' trace
    expect 0 smp_discover --phy=21 --raw "$dev"
    grep -q '^db shelf < 411000.*500aaaa000000d00' trace
    expect 0 smp_zone_lock "$dev"
    expect 35 smp_zone_unlock "$dev"
}

sas1_has_short_responses_and_no_zoning() {
    expect 0 smp_rep_general "$dev"
    says "long response: 0" "number of phys: 28"
    grep -q '^db shelf < 4100000000000000001c.\{36\}$' trace
    expect 0 smp_discover --phy=8 "$dev"
    expect 1 smp_zone_lock "$dev"
}

narrow=$root/tests/bsg/narrow.yaml
shelf=/dev/bsg/expander-0:1

verbs_can_come_from_standard_input() {
    printf 'open db 0x500dddd000000100\r\n\n  detach\tswitch 1\nlose switch frames 1\nhosts' >verbs
    expect 0 ctl - <verbs
    diff - out <<END
accept
ok
error: unknown verb ""; see smpzone-sim --help
ok
error: expected requests or responses, not "frames"
db 0x500aaaa000000d00 1 0x500eeee000000200 -
backup 0x500aaaa000000b00 1 0x500eeee000000200
ok
END
}

a_link_reset_can_take_time() {
    expect 0 smp_phy_control --phy=4 --op=lr "$dev"
    prints 1 ctl broadcasts db
    ctl advance 199
    reaches db
    [[ -e $shelf ]]
    ctl advance 1
    prints accept ctl open db 0x500dddd000000100
    prints 2 ctl broadcasts db
    ctl link-reset switch 4
    ctl detach shelf 0
    ctl advance 200
    reaches db
}

a_lost_request_does_not_run_but_one_whose_response_is_lost_does() {
    ctl lose switch requests 2
    expect 99 smp_zone_lock "$dev"
    expect 99 smp_zone_lock "$dev"
    expect 35 smp_zone_unlock "$dev"
    prints 60000 ctl time
    ctl lose switch responses 1
    expect 99 smp_zone_lock "$dev"
    expect 0 smp_zone_unlock "$dev"
}

a_timeout_lets_another_expanders_lock_expire() {
    expect 0 smp_zone_lock --inactivity=250 "$shelf"
    ctl after shelf 0x87 after shelf 0x87 lose switch requests 1
    expect 0 smp_zone_activate "$shelf"
    expect 35 smp_zone_activate "$dev"
    expect 0 smp_zone_activate "$shelf"
    expect 99 smp_rep_general "$dev"
    expect 35 smp_zone_unlock "$shelf"
    expect 2 ctl after shelf 0x87 detach switch 9
    says "no phy"
    expect 2 ctl after shelf activate time
    says "not an SMP function"
    expect 2 ctl after shelf 0x87
    says usage
}

# The limit of 20 s only ends a sleep that has turned out real.
only_the_virtual_clock_takes_sleeps() {
    topology shelf
    prints 86400250 timeout 20 smpzone-sim run --clock virtual topology.yaml -- sh -c 'sleep 1d; sleep 0.25; smpzone-sim ctl time'
    prints 0 smpzone-sim run --clock manual topology.yaml -- sh -c 'sleep 0.01; smpzone-sim ctl time'
}

# disks HOST: the SAS address of each of its block devices.
disks() {
    local disk name
    for disk in /sys/block/sd*; do
        name=$(realpath "$disk" | grep -o "end_device-$1:[0-9:]*") || continue
        [[ -b /dev/${disk##*/} ]]
        cat "/sys/class/sas_device/$name/sas_address"
    done | sort
}

the_tree_has_padded_strings_bays_and_serials() {
    local device=/sys/class/sas_device/end_device-0:1:1
    prints "SIM EXPANDER    " cat /sys/class/sas_expander/expander-0:1/product_id
    prints "0x500dddd000000101 8 0x500eeee0000002ff" cat $device/{sas_address,bay_identifier,enclosure_identifier}
    prints 500dddd0000001a1 tail -c +5 /sys/block/sdb/device/vpd_pg80
    expect 0 realpath /sys/block/sdb
    says /host0/port-0:0/expander-0:0/port-0:0:0/expander-0:1/port-0:1:1/end_device-0:1:1/target0:0:1/0:0:1:0/block/sdb
    [[ ! -e /sys/class/sas_device/end_device-0:1:2/bay_identifier && -z $(find "$UMOCKDEV_DIR/sys" -xtype l) ]]
}

# zone_disk GROUP: the shelf's first disk. Hosts are in group 0, and so reach only group 1.
zone_disk() {
    expect 0 smp_zone_lock "$shelf"
    expect 0 smp_conf_zone_phy_info --pconf=<(printf '1,4,0,%s\n2,4,0,1\n3,4,0,1\n' "$1") "$shelf"
    expect 0 smp_ena_dis_zoning "$shelf"
    expect 0 smp_zone_activate "$shelf"
    expect 0 smp_zone_unlock "$shelf"
}

a_hidden_disk_stays_until_it_is_deleted_and_then_needs_a_scan() {
    local rest="0x500dddd000000101 0x500eeee000000213" host=/sys/class/scsi_host/host0 scan=scan
    [[ $(<$host/proc_name) != smartpqi ]] || scan=rescan
    zone_disk 0
    prints "0x500dddd000000100 $rest" disks 0
    echo 1 >/sys/block/sda/device/delete
    prints "$rest" disks 0
    echo "- - -" >$host/$scan
    zone_disk 1
    [[ $scan == scan ]] || echo "- - -" >$host/scan
    prints "$rest" disks 0
    echo "- - -" | tee $host/$scan
    prints "0x500dddd000000100 $rest" disks 0
    zone_disk 0
    ctl detach shelf 1
    ctl attach shelf 1 sas 0x77
    prints "$rest" disks 1
    zone_disk 1
    prints "0x0000000000000077 $rest" disks 1
    [[ -z $(find "$UMOCKDEV_DIR/sys" -xtype l) ]]
}

libsas_shows_what_a_phy_was_last_seen_to_lead_to() {
    local address=/sys/class/sas_phy/phy-0:1:1/sas_address
    zone_disk 0
    ctl attach shelf 1 sas 0x77
    prints 0x500dddd000000100 cat $address
    zone_disk 1
    prints 0x0000000000000077 cat $address
    ctl detach shelf 1
    prints 0x0000000000000000 cat $address
}

# Words that start a line of --help, and those that a bad topology is told to choose from.
the_manuals_have_every_option_verb_key_and_quirk() {
    local word edit words
    MANWIDTH=200 man --warnings -l "$root/examples/smpzone-sim/smpzone-sim.1" >manual 2>err
    [[ ! -s err ]]
    words=$(smpzone-sim --help | grep -oP '^  \K[a-z-]+')
    for edit in 's/zone_groups/x/' 's/their_phys/x/' 's/zone_groups: 128/quirks: x/'; do
        sed "$edit" "$domains/chain.yaml" >t.yaml
        expect 2 smpzone-sim run t.yaml -- true
        words+=" $(grep -oP 'known: \K[^)]+' err | tr -d ,)"
    done
    (($(wc -w <<<"$words") >= 50))
    for word in $words; do
        grep -qwe "$word" manual || die "the man page lacks $word"
        grep -qwe "$word" "$root/docs/simulator.md" || die "docs/simulator.md lacks $word"
    done
    sed -n '/^ *hosts: \[/,/slot: 0}/s/^ \{14\}//p' manual >example.yaml
    expect 0 smpzone-sim run example.yaml -- smpzone show
}

a_node_goes_with_its_last_phy_and_returns_under_a_new_number() {
    ctl link-reset switch 0
    ctl advance 1000
    [[ -e $dev && -e $shelf ]]
    ctl link-reset switch 4
    prints "" disks 0
    ctl advance 249
    prints "$dev" echo /dev/bsg/expander-0:*
    ctl advance 200
    prints "$dev /dev/bsg/expander-0:2" echo /dev/bsg/expander-0:*
    expect 0 smp_discover --phy=1 /dev/bsg/expander-0:2
    says 500dddd000000100
    ctl link-reset switch 0
    ctl link-reset switch 1
    ctl advance 1000
    prints "/dev/bsg/expander-0:3 /dev/bsg/expander-0:4" echo /dev/bsg/expander-0:*
    [[ $(disks 0 | wc -l) == 3 && -z $(find "$UMOCKDEV_DIR/sys" -xtype l) ]]
}

one_simulator_can_run_inside_another() {
    prints "0x0000000000000077 0" timeout -k 1 20 smpzone-sim run --driver libsas --clock manual topology.yaml -- sh -c \
        'smpzone-sim ctl attach switch 7 sas 0x77; cat /sys/class/sas_device/end_device-0:0:7/sas_address; sleep 0.01; smpzone-sim ctl time'
    prints no-destination ctl open db 0x77
}

nodes_return_by_the_real_clock_while_nothing_is_asked() {
    ctl link-reset switch 4
    timeout 20 sh -c 'until [ -e /dev/bsg/expander-0:2 ]; do sleep 0.05; done'
}

alone run_exits_with_the_commands_status
alone a_bad_topology_gets_file_line_and_cause
in_domain each_host_sees_each_expander_in_sysfs chain
in_domain a_refused_connection_is_ecomm chain
in_domain devices_come_and_go shelf
in_domain a_host_plugged_into_a_link_gets_nothing_and_the_link_can_come_back chain
alone damaged_or_foreign_state_never_means_zoning_off
in_domain no_transpose_writes_rows_only shelf "quirks: [no-transpose]"
in_domain the_other_quirks_show shelf "vacant: 20" "quirks: [no-discover-list, stale-address, duplicate-requests]"
in_domain sas1_has_short_responses_and_no_zoning shelf "quirks: [sas1]"
in_domain verbs_can_come_from_standard_input "$narrow"
in_domain a_link_reset_can_take_time "$narrow" --link-reset-ms=200
in_domain a_lost_request_does_not_run_but_one_whose_response_is_lost_does "$narrow" --driver=libsas
in_domain a_timeout_lets_another_expanders_lock_expire "$narrow" --driver=libsas
alone only_the_virtual_clock_takes_sleeps
in_domain the_tree_has_padded_strings_bays_and_serials "$narrow" --driver=mpt3sas
in_domain a_hidden_disk_stays_until_it_is_deleted_and_then_needs_a_scan "$narrow" --driver=libsas
in_domain a_hidden_disk_stays_until_it_is_deleted_and_then_needs_a_scan "$narrow" --driver=smartpqi
in_domain a_node_goes_with_its_last_phy_and_returns_under_a_new_number "$narrow" --hotplug
in_domain nodes_return_by_the_real_clock_while_nothing_is_asked "$narrow" --hotplug --clock=real
in_domain libsas_shows_what_a_phy_was_last_seen_to_lead_to "$narrow" --driver=libsas
alone the_manuals_have_every_option_verb_key_and_quirk
in_domain one_simulator_can_run_inside_another "$narrow" --clock=virtual
finish
