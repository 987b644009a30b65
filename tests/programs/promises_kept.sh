#!/bin/bash
# Restarts, kills and link events, through the tool. tests/promises does the same at random.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"
# shellcheck source=tests/programs/shared.sh
. "${0%/*}/shared.sh"

head=0x5000000000000e10
left=0x5000000000000e20
right=0x5000000000000e30
red=0x5000000000000d10  # on the head, for the host "red", which manages
red2=0x5000000000000d30 # on the right shelf, for the same
blue=0x5000000000000d20 # on the left shelf, for the host "blue", which is attached there
pair=$root/tests/programs/pair.yaml
trio=$root/tests/programs/trio.yaml

zones=("red: {phys: {$head: 0}, manage: true}" "blue: {phys: {$left: 0}}"
    "red-disks: {phys: {$head: 1}}" "blue-disks: {phys: {$left: 1}}")
both='[[red, red-disks], [blue, blue-disks]]'

# policy NAME ALLOW ZONE...
policy() {
    printf '%s\n' zones: "${@:3}" | sed '2,$s/^/  /' >"$1"
    echo "allow: $2" >>"$1"
}

apply() {
    expect 0 smpzone apply --yes --reset-links "$@"
}

zone_the_pair() {
    policy whole "$both" "${zones[@]}"
    apply whole "$@"
    each_has_its_own
}

each_has_its_own() {
    reaches red $red
    reaches blue $blue
}

# killed_after EXPANDER FUNCTION COMMAND...: from then on, no frame of the command arrives.
killed_after() {
    ctl after "$1" "$2" lose head requests 100000
    ctl after "$1" "$2" lose left requests 100000
    expect 1 "${@:3}"
    ctl lose head requests 0
    ctl lose left requests 0
    ctl advance 1000000
}

an_unsaved_shelf_that_restarts_is_shut_out_and_one_apply_repairs_that() {
    policy whole "$both" "${zones[@]}"
    apply whole
    tells "disks will be exposed"
    ctl power-cycle left
    each_has_its_own
    expect 3 smpzone plan whole
    tells "zoning hides expander $left"
    expect 2 smpzone apply --yes whole
    tells "--reset-links"
    apply --save whole
    never_says "exposed"
    each_has_its_own
    expect 0 smpzone plan --save whole
}

on_literal_hardware_strict_refuses_to_leave_it_unsaved_and_one_apply_repairs_it() {
    policy whole "$both" "${zones[@]}"
    expect 2 smpzone apply --yes --reset-links --strict whole
    tells "will be exposed"
    zone_the_pair
    ctl power-cycle left
    reaches blue $red $blue
    zone_the_pair --save --strict
}

disabling_one_expander_closes_its_link() {
    zone_the_pair --save
    expect 0 smpzone disable --yes "$@" $left
    ctl link-reset head 2
    ctl link-reset head 3
    each_has_its_own
    ctl power-cycle head
    each_has_its_own
    expect 0 smpzone enable --yes --save --reset-links $left
    each_has_its_own
    expect 0 smpzone plan --save whole
}

disabling_it_for_good_does_too() {
    disabling_one_expander_closes_its_link --save --reset-links
}

zones_keep_their_groups() {
    zone_the_pair --save
    policy reordered "$both" "${zones[3]}" "${zones[1]}" "${zones[0]}" "${zones[2]}"
    expect 0 smpzone plan --save reordered
    policy more "$both" "new: {phys: {$head: 4}}" "${zones[@]}"
    expect 3 smpzone plan --json more
    prints '12 8 9 10 11' jq '.zone_groups[]' "$(cp out plan.json && echo plan.json)"
}

a_new_zone_takes_no_group_that_the_saved_values_use() {
    zone_the_pair --save
    policy fewer '[[red, red-disks]]' "${zones[0]}" "${zones[2]}" "${zones[3]}"
    apply fewer
    policy other '[[red, red-disks]]' "${zones[0]}" "${zones[2]}" "new: {phys: {$left: 4}}"
    expect 3 smpzone plan --json other
    prints 12 jq .zone_groups.new "$(cp out plan.json && echo plan.json)"
}

renumbering_may_be_killed_and_both_restarted() {
    zone_the_pair --save
    policy swapped "$both" "${zones[0]/manage/group: 9, manage}" "${zones[1]/\{phys/\{group: 8, phys}" "${zones[@]:2}"
    expect 3 smpzone plan swapped
    tells "will be exposed"
    ctl presence head on
    ctl presence left on
    expect 0 smpzone password --save --new-password-file <(echo -1) $head $left
    ctl presence head off
    ctl presence left off
    for _ in 1 2; do
        killed_after left 0x87 smpzone apply --yes --save swapped
        tells "run this again"
        each_has_its_own
        ctl power-cycle head
        ctl power-cycle left
        each_has_its_own
    done
    apply --save swapped
    each_has_its_own
    expect 0 smpzone plan --save swapped
}

a_link_that_resets_while_it_leaves_opens_nothing() {
    policy whole "$both" "${zones[@]:0:2}" "red-disks: {phys: {$head: 1, $right: 1}}" "${zones[3]}"
    policy partial '[[red, red-disks]]' "${zones[0]}" "red-disks: {phys: {$head: 1, $right: 1}}"
    apply whole
    ctl after left 0x87 link-reset head 2
    smpzone apply --yes --reset-links partial >out 2>err || tells "perhaps still locked"
    reaches red $red $red2
    reaches blue $blue
    expect 0 smpzone plan partial
}

a_partial_policy_locks_the_whole_zpsds_and_closes_the_link_first() {
    zone_the_pair --save
    policy partial '[[red, red-disks]]' "${zones[2]}" "${zones[0]/manage/group: 9, manage}"
    expect 2 smpzone apply --yes partial
    expect 0 smp_zone_lock /dev/bsg/expander-1:1
    expect 1 smpzone apply --yes --reset-links partial
    tells "locked by another"
    expect 0 smp_zone_unlock /dev/bsg/expander-1:1
    killed_after head 0x87 smpzone apply --yes --save --reset-links partial
    each_has_its_own
    apply --save partial
    each_has_its_own
    zone_the_pair --save
}

an_empty_lane_stays_a_link() {
    zone_the_pair --save
    ctl detach head 2
    apply --save whole
    tells "stays a link"
    ctl attach head 2 sas $left
    ctl detach head 3
    policy across '[[red, red-disks], [red, blue-disks]]' "${zones[@]}"
    apply across
    reaches red $red $blue
}

an_empty_phy_that_leaves_a_hosts_zone_is_named() {
    policy whole "$both" "red: {phys: {$head: [0, 4]}, manage: true}" "${zones[@]:1}"
    apply whole
    policy whole "$both" "${zones[@]}"
    expect 3 smpzone plan whole
    tells "phy 4 of $head" "leaves a host's zone"
}

a_new_shelf_comes_in_by_one_apply() {
    policy alone '[[red, red]]' "red: {phys: {$head: 0-1}, manage: true}"
    apply --save alone
    policy wrong "$both" "${zones[@]}" "none: {phys: {$left: 99}}"
    expect 2 smpzone apply --yes --save --reset-links wrong
    tells "has no phy 99"
    each_has_its_own
    expect 0 smpzone plan --save alone
    zone_the_pair --save
    expect 0 smpzone plan --save whole
}

a_shelf_that_never_answers_is_named_and_the_way_is_closed_again() {
    policy alone '[[red, red]]' "red: {phys: {$head: 0-1}, manage: true}"
    apply alone
    policy whole "$both" "${zones[@]}"
    ctl lose left requests 100000
    expect 1 smpzone apply --yes --reset-links whole
    tells "$left is attached to phy 2 of $head, but does not answer"
    each_has_its_own
}

files_restore_a_cascade_one_expander_at_a_time() {
    topology "$pair" "quirks: [literal-links]"
    inside --clock=virtual export_both
    inside --clock=virtual restore_the_head_first
    inside --clock=virtual restore_the_shelf_first
}

export_both() {
    zone_the_pair
    for expander in $head $left; do
        expect 0 smpzone export --permf "$expander.permf" --pconf "$expander.pconf" "$expander"
    done
}

restore_in_turn() {
    for expander; do
        apply --permf "$expander.permf" --pconf "$expander.pconf" "$expander"
    done
    each_has_its_own
    expect 0 smpzone plan whole
}

restore_the_head_first() {
    restore_in_turn $head $left
}

restore_the_shelf_first() {
    restore_in_turn $left $head
}

tables_that_differ_in_a_zpsds_are_named() {
    zone_the_pair
    printf -- '--start=20\n%s\n' 00000000000000000000000000200000 >rows
    apply --permf rows $left
    tells "tables of expanders" "differ"
    expect 0 smpzone show $head
    tells "tables of expanders" "differ"
}

# while_asking VERB...: the policy is confirmed after that.
while_asking() {
    rm -f answer err
    mkfifo answer
    smpzone apply --reset-links whole <answer >out 2>err &
    exec 3>answer
    until grep -qs 'y/N' err; do :; done
    ctl "$@"
    echo y >&3
    wait $!
}

a_flap_while_the_question_waits_changes_nothing_that_was_confirmed() {
    policy whole "$both" "${zones[@]}"
    while_asking link-reset head 1
    each_has_its_own
}

a_lost_frame_outlasts_no_lock() {
    zone_the_pair
    policy swapped '[[red, blue-disks], [blue, red-disks]]' "${zones[@]}"
    ctl after left 0x87 lose head requests 100000
    expect 1 smpzone apply --yes swapped
    tells "$left: current values restored"
    each_has_its_own
    ctl lose head requests 0
    ctl advance 1000000
    ctl after left 0x87 lose head requests 2
    apply swapped
    reaches red $blue
    ctl after left 0x87 reset-hba red 45000
    apply whole
    each_has_its_own
}

virtual=--clock=virtual
in_domain an_unsaved_shelf_that_restarts_is_shut_out_and_one_apply_repairs_that "$pair" $virtual
in_domain on_literal_hardware_strict_refuses_to_leave_it_unsaved_and_one_apply_repairs_it "$pair" $virtual "quirks: [literal-links]"
for quirks in "" "literal-links, saves-shadow"; do
    in_domain disabling_one_expander_closes_its_link "$pair" $virtual "quirks: [$quirks]"
    in_domain disabling_it_for_good_does_too "$pair" $virtual "quirks: [$quirks]"
    in_domain renumbering_may_be_killed_and_both_restarted "$pair" $virtual "quirks: [$quirks]"
    in_domain a_link_that_resets_while_it_leaves_opens_nothing "$trio" $virtual "quirks: [$quirks]"
    in_domain a_partial_policy_locks_the_whole_zpsds_and_closes_the_link_first "$pair" $virtual "quirks: [$quirks]"
    in_domain an_empty_lane_stays_a_link "$pair" $virtual "quirks: [$quirks]"
done
in_domain zones_keep_their_groups "$pair"
in_domain a_new_zone_takes_no_group_that_the_saved_values_use "$pair"
in_domain an_empty_phy_that_leaves_a_hosts_zone_is_named "$pair"
in_domain a_new_shelf_comes_in_by_one_apply "$pair" $virtual
in_domain a_new_shelf_comes_in_by_one_apply "$pair" $virtual --hotplug --driver=smartpqi
in_domain a_new_shelf_comes_in_by_one_apply "$trio" $virtual --hotplug --driver=mpt3sas
in_domain a_shelf_that_never_answers_is_named_and_the_way_is_closed_again "$pair" $virtual
alone files_restore_a_cascade_one_expander_at_a_time
in_domain tables_that_differ_in_a_zpsds_are_named "$pair"
in_domain a_flap_while_the_question_waits_changes_nothing_that_was_confirmed "$pair" $virtual
in_domain a_flap_while_the_question_waits_changes_nothing_that_was_confirmed "$pair" $virtual --link-reset-ms=1500
for driver in mpt3sas mpi3mr libsas smartpqi; do
    in_domain a_lost_frame_outlasts_no_lock "$pair" $virtual --driver=$driver
done
finish
