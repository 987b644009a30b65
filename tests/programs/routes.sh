#!/bin/bash
# The promises hold on the routes other than an ordinary apply: disable, enable, the way to a hidden
# shelf, and a second run after a kill.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"
# shellcheck source=tests/support/kills.sh
. "${0%/*}/../support/kills.sh"
# shellcheck source=tests/programs/shared.sh
. "${0%/*}/shared.sh"

ends=$root/tests/programs/ends.yaml
stack=$root/tests/programs/stack.yaml
red=0x5000000000000a10 # the host that runs smpzone
blue=0x5000000000000a20
head=0x5000000000000e10
middle=0x5000000000000e20
tail=0x5000000000000e30
# The disks, by phy.
on_head=(0x5000000000000d1{0,1})
on_middle=(0x5000000000000d2{0,1})
on_tail=(0x5000000000000d3{0,1})
for_good=(--yes --save --reset-links)

# policy ALLOW ZONE...: writes ./policy, with a zone for each host as well.
policy() {
    {
        echo zones:
        printf '  %s\n' "red: {devices: [$red], manage: true}" "blue: {devices: [$blue]}" "${@:2}"
        echo "allow: [$1]"
    } >policy
}

# zone RED_PHYS BLUE_PHYS: gives each host its disks.
zone() {
    policy '[red, red-disks], [blue, blue-disks]' "red-disks: {phys: {$1}}" "blue-disks: {phys: {$2}}"
    expect 0 smpzone apply --all "${for_good[@]}" policy
}

# never_reaches HOST DISK...
never_reaches() {
    local disk
    expect 0 ctl reach "$1"
    for disk in "${@:2}"; do
        ! grep -qxF "$disk" out || die "$1 reaches $disk"
    done
}

# on_both_kinds_of_link TOPOLOGY COMMAND...
on_both_kinds_of_link() {
    local quirks
    for quirks in "" literal-links; do
        echo "With the quirks [$quirks]:"
        topology "$1" "quirks: [$quirks]"
        "${@:2}"
    done
}

every_link_is_closed_before_a_middle_expander_is_disabled() {
    on_both_kinds_of_link "$ends" at_every_step disable_the_middle_and_restart
    on_both_kinds_of_link "$ends" at_every_step disable_the_middle_and_enable
}

disable_the_middle() {
    zone "$middle: 0" "$tail: 1"
    killable disable --strict "${for_good[@]}" $middle
    the_ends_are_apart
}

the_ends_are_apart() {
    never_reaches blue "${on_middle[0]}"
    never_reaches red "${on_tail[1]}"
}

disable_the_middle_and_restart() {
    local expander
    disable_the_middle
    for expander in middle tail head; do
        ctl power-cycle $expander
        the_ends_are_apart
    done
}

disable_the_middle_and_enable() {
    disable_the_middle
    expect 0 smpzone enable "${for_good[@]}" $middle
    reaches red "${on_middle[0]}"
    reaches blue "${on_tail[1]}"
}

no_way_is_opened_through_a_port_that_another_host_shares() {
    on_both_kinds_of_link "$stack" inside --clock=virtual bring_in_the_tail_behind_an_unzoned_head
}

# With the head unzoned, both hosts enter the ZPSDS by one phy of the middle, and so in one group.
bring_in_the_tail_behind_an_unzoned_head() {
    ctl detach middle 3
    zone "$middle: 0" "$middle: 1"
    expect 0 smpzone disable "${for_good[@]}" $head
    ctl attach middle 3 sas $tail
    never_reaches blue "${on_tail[@]}"
    smpzone backup $head $middle >before
    policy '[red, red-disks], [blue, blue-disks]' \
        "red-disks: {phys: {$middle: 0, $tail: 0-1}}" "blue-disks: {phys: {$middle: 1}}"
    expect 2 smpzone apply --all --strict "${for_good[@]}" --trace frames policy
    tells $blue
    (($(steps_in frames) == 0)) || die "it was refused only after an activate or a link reset"
    smpzone backup $head $middle | cmp before
    never_reaches blue "${on_tail[@]}"
}

enable_brings_the_zoning_back_wherever_a_disable_was_killed() {
    on_both_kinds_of_link "$stack" at_every_step disable_a_shelf_twice_and_enable
}

zone_the_head_and_one_shelf() {
    ctl detach middle 3
    zone "$head: 0, $middle: 0" "$head: 1, $middle: 1"
}

neither_reaches_the_others_disks() {
    never_reaches red "${on_head[1]}" "${on_middle[1]}"
    never_reaches blue "${on_head[0]}" "${on_middle[0]}"
}

disable_a_shelf_twice_and_enable() {
    zone_the_head_and_one_shelf
    killable disable "${for_good[@]}" $middle
    neither_reaches_the_others_disks
    expect 0 smpzone disable "${for_good[@]}" $middle
    neither_reaches_the_others_disks
    expect 0 smpzone enable "${for_good[@]}" $middle
    reaches red "${on_head[0]}" "${on_middle[0]}"
    reaches blue "${on_head[1]}" "${on_middle[1]}"
}

borrowed_groups_go_back_wherever_an_apply_was_killed() {
    on_both_kinds_of_link "$stack" at_every_step make_the_shelf_a_new_zone_twice
}

make_the_shelf_a_new_zone_twice() {
    zone_the_head_and_one_shelf
    policy '[red, red-disks], [blue, blue-disks], [red, shelf]' \
        "red-disks: {phys: {$head: 0}}" "blue-disks: {phys: {$head: 1}}" "shelf: {phys: {$middle: 0-1}}"
    killable apply --all "${for_good[@]}" policy
    never_reaches red "${on_head[1]}"
    never_reaches blue "${on_head[0]}" "${on_middle[0]}"
    expect 0 smpzone apply --all "${for_good[@]}" policy
    reaches red "${on_head[0]}" "${on_middle[@]}"
    reaches blue "${on_head[1]}"
    expect 0 smpzone backup --all
    json '[.expanders[] | (.current, .saved).phys[].zone_group | select(. >= 64)] | unique' '[]'
    expect 0 smpzone plan --all --save policy
}

alone every_link_is_closed_before_a_middle_expander_is_disabled
alone no_way_is_opened_through_a_port_that_another_host_shares
alone enable_brings_the_zoning_back_wherever_a_disable_was_killed
alone borrowed_groups_go_back_wherever_an_apply_was_killed
finish
