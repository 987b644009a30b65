#!/bin/bash
# What smpzone says is true, is said once, and is in the words that the operator used.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"
# shellcheck source=tests/programs/shared.sh
. "${0%/*}/shared.sh"

# The complaint about line 3 comes after the frame of line 1 only if that was not kept to the end.
decode_writes_each_frame_as_it_goes_and_ends_with_any_error() {
    printf '%s\n' 40c00000 40c10000 zz >frames
    expect 2 bash -c 'smpzone decode --json frames 2>&1'
    [[ $(grep -m1 -e '"line": 1' -e '^smpzone: frames:3: ' out) == *'"line": 1'* ]]
    grep -q '^smpzone: frames:3: ' out
    expect 2 smpzone decode --json frames
    json '[keys_unsorted, [.frames[] | .function_code // .line], .error]' \
        '[["warnings","hazards","frames","error"],[192,193,3],"1 line could not be decoded"]'
    expect 0 smpzone decode --json /dev/null
    json . '{"warnings":[],"hazards":[],"frames":[]}'
    expect 2 smpzone decode --json <(printf '40c00000\n\0\n')
    json '[.frames, (.error | test(":2: this is not UTF-8"))]' '[null,true]'
    expect 1 bash -c 'yes 40c00000 | head -n 1000 | smpzone decode --json >/dev/full'
    says "cannot write to standard output"
}

# said COUNT TEXT: on so many lines of the last command's output.
said() {
    [[ $(cat out err | grep -cF -- "$2") == "$1" ]] || die "\"$2\" is not $1 times in: $(cat out err)"
}

a_list_of_numbers_needs_no_quotes_between_braces() {
    local db='db: {devices: [0x500aaaa000000d00, 0x500aaaa000000d01], manage: true}' zone
    for zone in '{slots: 0-1,3}' '{slots: 0, 1, 3, group: 20}' '{slots: {0x500eeee000001000: 3,0-1}}' \
        '{phys: {0x500eeee000001a00: 12-13,15, 0x500eeee000001b00: 12,13,15}}'; do
        expect 0 smpzone apply --all --yes <(echo "{zones: {$db, d: $zone}, allow: [[db, d]]}")
        reaches db-b 0x500dddd000001b0{0,1,3}
    done
    expect 2 smpzone plan --all <(echo "zones: {d: {slots: 0-1,1}}")
    says "slot 1 is listed twice"
    for zone in '{devices: 0x500aaaa000000b00,0x500aaaa000000b01}' '{devices: /dev/sda,/dev/sdb}' \
        '{slots: &bays 0-1,3}' '{slots: "0-1",3}' '{slots: 0x1,0x3}'; do
        expect 2 smpzone plan --all <(echo "zones: {d: $zone}")
        says "a comma ends a value, so put a list in [ ]"
    done
    expect 2 smpzone plan --all <(printf 'zones:\n  d:\n    slots: 0-1\n    3:\n')
    says ':4: unknown key "3"'
}

a_bay_in_two_zones_is_called_a_bay() {
    expect 2 smpzone plan --all <(echo "zones: {a: {slots: 0-1}, b: {slots: 1-2}}")
    says ':1: bay 1 of enclosure 0x500eeee000001000 is in two zones: "a" and "b"'
    expect 2 smpzone plan <(echo "zones: {a: {slots: 0-1}, b: {phys: 13}}") "$dev"
    says ':1: phy 13 of expander 0x500eeee000001a00 is in two zones: "a" and "b"'
}

the_request_to_choose_an_expander_offers_all() {
    expect 2 smpzone show
    says "there are 2 expanders; pass --all, or name one or more as DEVICE: $dev"
}

# The example shelf, with no disk cabled to module B.
single_ported() {
    topology dual
    sed -i -e 's/12-31, device: sas, sas_address: 0x500dddd000001b00.*/12-31, slot: 0}/' \
        -e "s/device: sas/device: $1/" topology.yaml
}

bays_with_one_port() {
    expect 0 smpzone show --all
    says "   *   *   *   *   *" "empty: phys 8-11,36 of 0x500eeee000001a00"
    said 1 "!"
    expect 0 smpzone apply --all --yes "$domains/dual.policy.yaml"
    expect 0 smpzone show --all
    says "  10  10  11  11  11" "empty: bays 20-23"
    never_says "empty: bays 0-11"
    said 1 "!"
    expect 0 smpzone disable --yes 0x500eeee000001b00
    expect 0 smpzone show --all
    # A SAS disk's second port may only be down, and would come back open.
    if grep -q "SATA" out; then said 1 "!"; else says "   !   !   !   !   !"; fi
}

a_disk_with_one_port_is_neither_a_mismatch_nor_an_empty_bay() {
    local kind
    for kind in sata sas; do
        single_ported $kind
        inside --clock manual bays_with_one_port
    done
}

outcomes_that_agree_take_one_line() {
    expect 0 smpzone apply --all --yes --save "$domains/dual.policy.yaml"
    says "Each of 2 expanders: current values applied, saved values applied, not locked by this run."
    said 1 "current values"
    prints "Each of 2 expanders: it was not locked." smpzone unlock --all
    expect 0 smpzone password --all --save --new-password-file <(echo '"secret"')
    says "Each of 2 expanders: password changed and saved."
    expect 0 smpzone disable --all --yes --verbose
    said 2 "current values applied"
    expect 0 smpzone enable --yes --password-file <(echo '"secret"') "$dev"
    expect 0 smpzone enable --all --yes --password-file <(echo '"secret"')
    says "Expander 0x500eeee000001a00: current values unchanged" \
        "Expander 0x500eeee000001b00: current values applied"
}

a_password_that_stops_part_way_is_not_summed_up() {
    ctl after tail 0x89 lose tail requests 100
    expect 1 smpzone password --all --new-password-file <(echo '"secret"')
    said 2 ": password changed."
    ctl lose tail requests 0
    expect 0 smpzone password --all --new-password-file <(echo '"secret"')
    says "Each of 3 expanders: password changed."
}

a_refusal_gives_its_hazard_once() {
    local hazard="stay open to every host" format
    for format in --verbose --json; do
        expect 2 smpzone apply --yes --strict --save $format "$domains/dual.policy.yaml" "$dev"
        [[ $(tr -s ' \n' ' ' <err | grep -o "$hazard" | wc -l) == 1 ]]
        says "nothing was changed: the hazard [other-port-open] above; --accept other-port-open"
    done
    json "[.warnings[], .hazards[].message, .error | select(test(\"$hazard\"))] | length" 3
}

# saving_is JSON TEXT: what show says of module A's saved values, as JSON and in brief.
saving_is() {
    expect 0 smpzone show --all --json
    json '.expanders[0] | [.unsaved, .maybe_unsaved]' "$1"
    expect 0 smpzone show --all
    tells "$2 Expander 0x500eeee000001b00"
}

show_says_whether_the_password_is_saved() {
    echo '"first"' >first
    echo '"other"' >other
    expect 0 smpzone password --all --new-password-file first
    saving_is '[[],["password"]]' "password unknown; zoning saved, but perhaps not the password"
    expect 0 smpzone show --verbose "$dev"
    tells "power on gives the same zoning, but perhaps another password"
    expect 0 smpzone apply --all --yes --save --password-file first "$domains/dual.policy.yaml"
    saving_is '[["password"],[]]' "password set; not saved: password"
    expect 0 smpzone show --verbose "$dev"
    tells "no; power on would change: password"
    expect 0 smpzone password --all --save --password-file first --new-password-file first
    saving_is '[[],[]]' "password set; saved"
    expect 0 smpzone password --all --password-file first --new-password-file other
    says "the password is not saved"
    saving_is '[["password"],[]]' "password set; not saved: password"
    smpzone show --all --verbose --trace frames >shown
    expect 1 grep -e first -e other -e 6669727374 -e 6f74686572 shown frames
    expect 0 smpzone password --all --password-file other --new-password-file first
    never_says "not saved"
    expect 0 smpzone disable --all --yes
    saving_is '[["enabled"],["password"]]' "not saved: enabled, and perhaps the password"
}

a_password_that_cannot_be_saved_is_judged_by_the_default() {
    expect 0 smpzone apply --all --yes --save "$domains/dual.policy.yaml"
    saving_is '[[],[]]' "password zero; saved"
    expect 0 smpzone password --all --new-password-file <(echo '"first"')
    saving_is '[["password"],[]]' "password set; not saved: password"
}

# going_back POLICY: its last line is a pair, so that without it only the table differs.
going_back() {
    local lost="will be lost at power off" change=(--all --yes --reset-links)
    sed '$d' "$1" >fewer
    expect 0 smpzone apply "${change[@]}" --save "$1"
    smpzone backup --all >zoning.json
    expect 0 smpzone disable "${change[@]}"
    tells "$lost"
    expect 0 smpzone enable "${change[@]}"
    never_says "not saved"
    expect 0 smpzone apply "${change[@]}" fewer
    tells "$lost"
    expect 0 smpzone disable "${change[@]}"
    expect 0 smpzone enable "${change[@]}"
    tells "$lost"
    expect 3 smpzone plan "${change[@]}" "$1"
    never_says "not saved"
    expect 0 smpzone restore "${change[@]}" zoning.json
    never_says "not saved"
    expect 0 smpzone disable "${change[@]}" --save
    expect 0 smpzone enable "${change[@]}"
    tells "$lost"
    expect 0 smpzone disable "${change[@]}"
    never_says "not saved"
}

going_back_to_what_is_saved_loses_nothing_at_power_off() {
    going_back "$domains/dual.policy.yaml"
    expect 0 smpzone enable --all --yes --save
    expect 0 smpzone disable --yes --save 0x500eeee000001b00
    expect 0 smpzone disable --yes "$dev"
    expect 0 smpzone enable --all --yes
    tells "will be lost at power off"
}

nor_does_it_in_a_cascade() {
    going_back "$domains/chain.policy.yaml"
}

# The policies that export gives of this one, in YAML and JSON, describe the state and name no module.
zone_and_export() {
    local file
    expect 0 smpzone apply --all --yes --save --reset-links policy
    expect 0 smpzone export --all
    cp out by-phys
    expect 0 smpzone export --all --portable
    never_says warning
    cp out exported.yaml
    smpzone export --all --portable --json >exported.json
    for file in exported.yaml exported.json; do
        expect 0 smpzone plan --all --strict --save $file
        says "Nothing to change"
        expect 1 grep -E '^[^#]*0x500eeee00000[12][ab]00' $file
    done
    reach_of_all >reach
}

reach_of_all() {
    local host
    for host in {db,backup}-{a,b}; do echo "$host" && ctl reach "$host"; done
}

apply_to_the_new_module() {
    expect 2 smpzone plan --all by-phys
    reach_of_all >now
    expect 1 cmp now reach
    expect 0 smpzone apply --all --yes --save --reset-links exported.yaml
    reach_of_all | diff - reach
    expect 0 smpzone plan --all --strict --save exported.json
    says "Nothing to change"
}

# outlasts_a_swap: of ./topology.yaml and ./policy.
outlasts_a_swap() {
    rm -rf state
    inside --state state --clock virtual zone_and_export
    sed -i 's/0x500eeee000001b00/0x500eeee000001c00/' topology.yaml
    inside --state state --clock virtual apply_to_the_new_module
}

a_portable_export_outlasts_a_module_swap() {
    topology dual
    cp "$domains/dual.policy.yaml" policy
    outlasts_a_swap
    expect 0 cat exported.json
    json '.zones | [.["host-8"].devices, .["disks-11"].slots]' '[["0x500aaaa000000d00","0x500aaaa000000d01"],"12-23"]'
    topology dual-chain
    cp "$domains/dual-chain.policy.yaml" policy
    outlasts_a_swap
    grep -qxF '      0x500eeee000002000: "0-11"' exported.yaml
    topology dual "quirks: [no-slot-numbers]"
    sed 's/slots: 0-11/devices: [0x500dddd000001a00, 0x500dddd000001b00]/; s/slots: 12-23/devices: [0x500dddd000001a01, 0x500dddd000001b01]/' \
        "$domains/dual.policy.yaml" >policy
    outlasts_a_swap
}

# Bay 1 is in the zone on module A alone, and phy 8 has neither bay nor device.
a_portable_export_keeps_phys_where_nothing_else_says_the_same() {
    echo "zones: {db: {devices: 0x500aaaa000000d00, manage: true}, b: {devices: 0x500aaaa000000d01, manage: true},
      d: {slots: 0, phys: {0x500eeee000001a00: [8, 13]}}}" >policy
    expect 0 smpzone apply --all --yes policy
    expect 0 smpzone export --all --portable --json
    json '.zones["disks-10"] | [.slots, .devices, .phys]' '["0",null,{"0x500eeee000001a00":"8,13"}]'
    tells "still names expander 0x500eeee000001a00"
    never_says "expander 0x500eeee000001b00"
    cp out exported
    expect 0 smpzone plan --all exported
    expect 2 smpzone export --portable --permf rows "$dev"
    says "--portable is for a policy"
}

a_lone_expanders_phys_are_portable_as_they_are() {
    expect 0 smpzone apply --yes "$domains/shelf.policy.yaml"
    expect 0 smpzone export --portable
    says 'phys: "8-11"' 'phys: "12-15"' "devices: [0x500aaaa000000d00]" "optional: true"
    never_says warning
    cp out exported
    expect 0 smpzone plan exported
}

virtual=--clock=virtual
alone decode_writes_each_frame_as_it_goes_and_ends_with_any_error
in_domain a_list_of_numbers_needs_no_quotes_between_braces dual
in_domain a_bay_in_two_zones_is_called_a_bay dual
in_domain the_request_to_choose_an_expander_offers_all dual
alone a_disk_with_one_port_is_neither_a_mismatch_nor_an_empty_bay
in_domain outcomes_that_agree_take_one_line dual $virtual
in_domain a_password_that_stops_part_way_is_not_summed_up "$root/tests/programs/stack.yaml" $virtual
in_domain a_refusal_gives_its_hazard_once dual
in_domain show_says_whether_the_password_is_saved dual $virtual
in_domain a_password_that_cannot_be_saved_is_judged_by_the_default dual $virtual "saving: [enabled, table, phys]"
in_domain going_back_to_what_is_saved_loses_nothing_at_power_off dual $virtual
in_domain nor_does_it_in_a_cascade chain $virtual
alone a_portable_export_outlasts_a_module_swap
in_domain a_portable_export_keeps_phys_where_nothing_else_says_the_same dual
in_domain a_lone_expanders_phys_are_portable_as_they_are shelf
finish
