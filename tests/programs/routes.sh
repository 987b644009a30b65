#!/bin/bash
# The promises hold on the routes other than an ordinary apply: disable, enable, the way to a hidden
# shelf, and a second run after a kill.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"
# shellcheck source=tests/support/kills.sh
. "${0%/*}/../support/kills.sh"
# shellcheck source=tests/programs/shared.sh
. "${0%/*}/shared.sh"
# shellcheck source=tests/programs/stack.sh
. "${0%/*}/stack.sh"

ends=$root/tests/programs/ends.yaml
last=0x5000000000000e40 # where a test adds a fourth to the stack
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

a_link_that_falls_out_open_after_a_kill_is_closed_by_the_same_command() {
    on_both_kinds_of_link "$stack" at_every_step disable_a_shelf_twice_with_a_flap
}

# If only the shelf has stopped asking, the flap leaves the head's end outside and in group 1.
disable_a_shelf_twice_with_a_flap() {
    zone_the_head_and_one_shelf
    killable disable --yes --reset-links $middle
    ctl link-reset head 3
    neither_reaches_the_others_disks
    smpzone disable --yes --reset-links --strict $middle >out 2>err || tells "[leak]"
    neither_reaches_the_others_disks
    expect 0 smpzone disable --yes --reset-links $middle
    reaches red "${on_head[0]}"
    reaches blue "${on_head[1]}"
}

strict_opens_no_link_whose_hidden_end_may_be_open() {
    topology "$stack" "quirks: [literal-links]"
    at_every_step disable_the_head_twice_with_two_flaps
}

# The first flap puts the shelf's closed end back in group 1, and the second may hide it so.
disable_the_head_twice_with_two_flaps() {
    zone_the_head_and_one_shelf
    ctl after middle 0x87 link-reset head 3
    killable disable --yes --reset-links $head
    ctl link-reset head 3
    if ! smpzone disable --yes --reset-links --strict $head >out 2>err; then
        tells "cannot be seen" "[unchecked]"
        expect 0 smpzone enable --yes --reset-links $head
        expect 0 smpzone disable --yes --reset-links --strict $head
    fi
    reaches blue "${on_head[@]}"
}

strict_lets_no_hidden_shelf_join_at_a_restart() {
    topology "$stack"
    at_every_step enable_the_head_after_a_killed_disable
}

# The middle may have withheld its request to the tail in its current values alone.
enable_the_head_after_a_killed_disable() {
    zone "$tail: 0" "$tail: 1"
    expect 0 smpzone disable "${for_good[@]}" $head
    killable disable "${for_good[@]}" $middle
    if smpzone enable --strict "${for_good[@]}" $head >out 2>err; then
        ctl reach red >before
        ctl power-cycle middle
        ctl reach red | diff before -
    else
        tells "[absent-shelf]"
    fi
}

a_policy_finishes_wherever_the_disable_of_a_middle_expander_was_killed() {
    cat "$stack" - >longer.yaml <<END
      - {phys: 3, expander: last, their_phys: 2}
  - name: last
    sas_address: $last
    phys: 4
END
    topology "$PWD/longer.yaml" "quirks: [saves-shadow]"
    at_every_step disable_the_middle_and_rezone
}

# An unzoned middle may still be inside. The head then routes to the tail by that link's group.
disable_the_middle_and_rezone() {
    zone "$head: 0, $tail: 0" "$head: 1, $tail: 1"
    killable disable "${for_good[@]}" $middle
    zone "$head: 1, $middle: 0" "$head: 0, $tail: 0"
    reaches red "${on_head[1]}" "${on_middle[0]}"
    reaches blue "${on_head[0]}" "${on_tail[0]}"
}

a_refused_change_gives_back_only_what_it_has_borrowed() {
    topology "$stack"
    at_every_step refuse_a_policy_after_a_killed_one
}

# Both hosts are in one zone, so a way takes two loans, and a kill can leave it half open.
refuse_a_policy_after_a_killed_one() {
    local hosts="hosts: {devices: [$red, $blue], manage: true}"
    echo "{zones: {$hosts}, allow: []}" >two
    echo "{zones: {$hosts, disks: {phys: {$tail: 0}}}, allow: [[hosts, disks]]}" >three
    sed "s/$tail: 0/$tail: 99/" three >wrong
    expect 0 smpzone apply "${for_good[@]}" two $head $middle
    killable apply --all "${for_good[@]}" three
    smpzone backup $head $middle >before
    expect 2 smpzone apply --all --yes --reset-links wrong
    tells "has no phy 99"
    smpzone backup $head $middle | diff before -
}

a_way_that_cannot_be_saved_everywhere_is_warned_of() {
    local hosts="hosts: {devices: [$red, $blue], manage: true}"
    echo "{zones: {$hosts, disks: {phys: {$middle: 0}}}, allow: [[hosts, disks]]}" >two
    sed "s/$middle: 0/$middle: 0-1/" two >unsaved
    sed "s/$middle: 0/$middle: 0, $tail: 0/" two >three
    sed "s/$tail: 0/$tail: 99/" three >wrong
    expect 0 smpzone apply "${for_good[@]}" two $head $middle
    expect 2 smpzone apply --all "${for_good[@]}" wrong
    never_says "way is not saved"
    expect 0 smpzone apply --yes unsaved $head $middle
    expect 0 smpzone apply --all "${for_good[@]}" three
    tells "the way is not saved on expander $middle" "this host may lose"
    never_says "not saved on expander $head"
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

a_killed_enable_ends_right_when_it_is_repeated() {
    on_both_kinds_of_link "$stack" at_every_step enable_a_shelf_twice
}

# The current group of a link that is inside has no effect, and a kill may leave it 0.
zoning_in_effect() {
    smpzone backup --all | jq '.expanders[] | .saved,
        (.current | del(.phys[] | select(.requested_inside_zpsds).zone_group))'
}

enable_a_shelf_twice() {
    zone_the_head_and_one_shelf
    zoning_in_effect >before
    expect 0 smpzone disable "${for_good[@]}" $middle
    killable enable "${for_good[@]}" $middle
    never_reaches red "${on_head[1]}" # the way to the unzoned shelf gives this host all of that
    never_reaches blue "${on_head[0]}" "${on_middle[0]}"
    expect 0 smpzone enable "${for_good[@]}" $middle
    reaches red "${on_head[0]}" "${on_middle[0]}"
    reaches blue "${on_head[1]}" "${on_middle[1]}"
    zoning_in_effect | diff before -
}

allow_pair_is_refused_on_a_cascade_and_leaves_the_tables_alike() {
    zone_the_head_and_one_shelf
    smpzone backup --all >before
    expect 1 allow_pair "$dev" 20 21
    never_says success
    expect 0 smpzone backup --all
    cmp before out
    json '[.expanders[] | (.current, .saved) | del(.phys)] | unique | length' 1
}

a_verbose_plan_lists_the_steps_that_are_then_sent() {
    ctl detach middle 3
    policy '[red, red-disks]' "red-disks: {phys: {$head: 0, $middle: 0}}"
    expect 3 smpzone plan --all --save policy
    never_says Steps:
    expect 3 smpzone plan --all --save --verbose policy
    tells Steps: "reset phy 3 of $head: bring the link into the ZPSDS" "was checked after each step"
    sed -nE 's/^ +[0-9]+\. (activate|reset) .*/\1/p' out >listed
    expect 0 smpzone apply --all "${for_good[@]}" --trace frames policy
    sed -nE 's/.* > 4087.*/activate/p; s/.* > 4091.*/reset/p' frames | diff listed -
}

# Once the tail is unzoned it sends blue's connections on in group 0, until the middle is too.
a_warning_names_the_host_the_disk_and_the_step() {
    zone "$tail: 1" "$middle: 0"
    expect 0 smpzone disable "${for_good[@]}" $head $middle $tail
    tells "after step 1 of 3, and for good if the run stops there, host $blue will lose disk ${on_middle[0]}"
}

alone every_link_is_closed_before_a_middle_expander_is_disabled
alone no_way_is_opened_through_a_port_that_another_host_shares
alone enable_brings_the_zoning_back_wherever_a_disable_was_killed
alone a_link_that_falls_out_open_after_a_kill_is_closed_by_the_same_command
alone strict_opens_no_link_whose_hidden_end_may_be_open
alone strict_lets_no_hidden_shelf_join_at_a_restart
alone a_policy_finishes_wherever_the_disable_of_a_middle_expander_was_killed
alone a_refused_change_gives_back_only_what_it_has_borrowed
alone borrowed_groups_go_back_wherever_an_apply_was_killed
alone a_killed_enable_ends_right_when_it_is_repeated
in_domain a_way_that_cannot_be_saved_everywhere_is_warned_of "$stack" --clock=virtual
in_domain allow_pair_is_refused_on_a_cascade_and_leaves_the_tables_alike "$stack" --clock=virtual
in_domain a_verbose_plan_lists_the_steps_that_are_then_sent "$stack" --clock=virtual
in_domain a_warning_names_the_host_the_disk_and_the_step "$ends" --clock=virtual
finish
