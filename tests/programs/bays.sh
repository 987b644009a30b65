#!/bin/bash
# Whole shelves: bays, two IO modules, --all and --strict, and reports that fit.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"
# shellcheck source=tests/programs/shared.sh
. "${0%/*}/shared.sh"

policy=$domains/dual.policy.yaml
module_a=0x500eeee000001a00
module_b=0x500eeee000001b00

# split_on MODULE: a or b.
split_on() {
    reaches "db-$1" 0x500dddd000001"$1"0{{0..9},a,b}
    reaches "backup-$1" 0x500dddd000001"$1"{0{c..f},1{0..3}}
}

one_policy_without_addresses_zones_both_modules() {
    expect 0 smpzone apply --all --strict --save --yes "$policy"
    split_on a
    split_on b
    ctl attach A 32 sas 0x77
    prints accept ctl open backup-a 0x77
    prints zone-violation ctl open db-a 0x77
    expect 0 smpzone show --all --json
    json '.expanders[1] | [.enclosure, .phys[13].slot, .phys[13].device_name, .phys[0].slot]' \
        '["0x500eeee000001000",1,"0x500dddd000001001",null]'
}

it_applies_while_a_module_is_dead() {
    ctl lose B requests 1000
    expect 2 smpzone apply --all --strict --save --yes "$policy"
    tells "skipped expander $module_b"
    sent_no_change
    expect 0 smpzone apply --all --save --yes "$policy"
    split_on a
    rm -r "$UMOCKDEV_DIR"/sys/class/sas_expander/expander-*:1
    expect 0 smpzone plan --all --strict --save "$policy"
    tells '0x500aaaa000000d01 of the zone "db" is not attached'
    never_says "will refuse"
}

all_lists_and_skips_what_cannot_zone() {
    topology chain
    sed -i 's/zone_groups: 128/quirks: [sas1]/' topology.yaml
    inside lose_the_shelf_that_cannot_be_read
}

lose_the_shelf_that_cannot_be_read() {
    local zones='zones: {db: {phys: 0-3, manage: true}, b: {phys: 4-7}, s: {phys: 16-19}}'
    expect 0 smpzone apply --all --yes <(echo "$zones"$'\nallow: [[b, s]]')
    tells "skipped expander 0x500eeee000000100" SAS-1.1
    reaches backup 0x500dddd00000010{0..3}
    expect 3 smpzone plan --all <(echo "$zones")
    says "loses everything behind phys 16-19"
    expect 3 smpzone plan --all --json <(echo "$zones")
    json '[.hosts[].loses_behind, .unseen[0].phys]' '[[],["0x500eeee000000100"],"16-19"]'
    expect 2 smpzone show --all "$dev"
}

the_kernel_numbers_the_bays_or_the_tool_says_that_nobody_does() {
    if [[ -e /sys/class/sas_device/end_device-0:0:1/bay_identifier ]]; then
        expect 0 smpzone apply --all --yes "$policy"
        tells "slots 20-23 of the zone \"bulk-disks\" hold no disk"
        split_on b
    else
        expect 2 smpzone apply --all --yes "$policy"
        says "reports no slot numbers" bay_identifier
    fi
}

strict_refuses_half_a_shelf_and_a_typo() {
    expect 2 smpzone apply --strict --yes "$policy" $module_a
    tells "the disks in bays 0-19 stay open to every host" "--strict refuses"
    sed "s/{slots: 0-11}/{slots: 0-10, phys: {$module_a: 23}}/; s/{slots: 12-23}/{slots: 12-23, phys: {$module_b: 23}}/" "$policy" >typo.yaml
    expect 2 smpzone apply --strict --yes typo.yaml
    tells "the two ports of the disk in bay 11 go to different zones"
    expect 3 smpzone plan --strict typo.yaml
    tells "apply --strict will refuse"
    sent_no_change
    expect 0 smpzone apply --yes typo.yaml
    expect 0 smpzone show --all
    tells "bay 11 go to different zones"
}

map_reads_one_address_as_another() {
    sed 's/0x500eeee000000100/naa.500eeee0000009ff/; s/0x500aaaa000000b00/50:0a:aa:a0:00:00:0b:00/' \
        "$domains/chain.policy.yaml" >old.yaml
    expect 2 smpzone plan old.yaml
    expect 0 smpzone apply --yes --reset-links old.yaml --map 500eeee0000009ff=0x500eeee000000100 --map 0x1=0x2
    tells "old.yaml does not have the address 0x0000000000000001"
    reaches backup 0x500dddd00000010{2,3} 0x500dddd000000228
    expect 2 smpzone plan old.yaml --map 0x1
    says OLD=NEW
}

# Six servers on 102 bays, behind two modules of three expanders that report no slots.
write_big_shelf() {
    local module server half
    {
        echo hosts:
        for server in {1..6}{a,b}; do echo "- {name: s$server, sas_address: 0x500aaaa0000000$server}"; done
        echo expanders:
        for module in a b; do
            echo "- {name: ${module}0, sas_address: 0x500eeee0000000${module}0, phys: 41, ports: ["
            for server in {1..6}; do echo "  {phys: $((server * 4 - 4))-$((server * 4 - 1)), host: s$server$module},"; done
            echo "  {phys: 24-27, expander: ${module}1, their_phys: 51-54}, {phys: 28-31, expander: ${module}2, their_phys: 51-54}]}"
            for half in 1 2; do
                echo "- {name: $module$half, sas_address: 0x500eeee0000000$module$half, phys: 60,"
                echo "   ports: [{phys: 0-50, device: sas, sas_address: 0x500dddd00000$module${half}00}]}"
            done
        done
    } >topology.yaml
    {
        echo zones:
        for server in {1..6}; do
            half=$(((server + 2) / 3))
            local phys=$(((server - 1) % 3 * 17))-$(((server - 1) % 3 * 17 + 16))
            echo "  server-$server: {devices: [0x500aaaa0000000${server}a, 0x500aaaa0000000${server}b], manage: true}"
            echo "  disks-$server: {phys: {0x500eeee0000000a$half: $phys, 0x500eeee0000000b$half: $phys}}"
        done
        echo allow:
        for server in {1..6}; do echo "- [server-$server, disks-$server]"; done
    } >policy.yaml
}

fits() {
    expect 0 "$@"
    (($(cat out err | wc -l) <= 120 && $(cat out err | wc -L) <= 100)) || die "$* does not fit: $(cat out err)"
    [[ -z $(grep warning: err | sort | uniq -d) ]] || die "$* repeats a warning: $(cat err)"
}

a_shelf_of_102_bays_fits_120_lines_of_100_columns() {
    write_big_shelf
    inside --clock virtual zone_the_big_shelf
}

zone_the_big_shelf() {
    fits smpzone show --all
    never_says isolated
    fits smpzone apply --all --yes --reset-links policy.yaml
    says "then reaches 17 disks (disks-5): phys 17-33 of 0x500eeee0000000b2"
    fits smpzone apply --all --yes --save --strict policy.yaml
    fits smpzone show --all --policy policy.yaml
    says "disks-6 (group 19) reaches server-6"
    expect 0 smpzone show --all --verbose
    (($(grep -c 'SAS disk' out) == 204))
}

in_domain one_policy_without_addresses_zones_both_modules dual
in_domain it_applies_while_a_module_is_dead dual --clock=virtual
alone all_lists_and_skips_what_cannot_zone
for driver in mpt3sas libsas; do
    in_domain the_kernel_numbers_the_bays_or_the_tool_says_that_nobody_does dual --driver=$driver "quirks: [no-slot-numbers]"
done
in_domain strict_refuses_half_a_shelf_and_a_typo dual
in_domain map_reads_one_address_as_another chain
alone a_shelf_of_102_bays_fits_120_lines_of_100_columns
finish
