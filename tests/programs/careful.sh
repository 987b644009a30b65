#!/bin/bash
# A change that is declined, interrupted, overtaken or refused leaves nothing open behind it; hazards
# go by name; and passwords do not stay in memory.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"
# shellcheck source=tests/support/kills.sh
. "${0%/*}/../support/kills.sh"
# shellcheck source=tests/programs/shared.sh
. "${0%/*}/shared.sh"
# shellcheck source=tests/programs/stack.sh
. "${0%/*}/stack.sh"

carefully=(--save --strict --reset-links)
bring_in=(smpzone apply "${carefully[@]}" both)
to_the_question=(await 'Open the way\?' type y await 'Apply these changes\?')
secret=open-sesame-0451

# policy FILE RED_PHYS BLUE_PHYS [KEYS]: both hosts may manage. KEYS are for the zones of disks.
policy() {
    cat >"$1" <<END
zones:
  red: {devices: [$red], manage: true}
  blue: {devices: [$blue], manage: true}
  red-disks: {phys: {$2}, group: 10, ${4:-}}
  blue-disks: {phys: {$3}, group: 11, ${4:-}}
allow: [[red, red-disks], [blue, blue-disks]]
END
}

# attend STATUS ARGUMENT...: as `expect`, for attend.py. What that runs may use `expect` meanwhile.
attend() {
    local status=0
    python3 "$root/tests/programs/attend.py" "${@:2}" >screen 2>&1 || status=$?
    mv screen out
    : >err
    ((status == $1)) || die "${*:2} exited with $status, not $1: $(cat out)"
}

# for_good COMMAND...: it succeeds now, and after a power cycle.
for_good() {
    "$@"
    ctl power-cycle middle
    ctl power-cycle head
    "$@"
}

# The policy "near" is saved on the head before the middle is cabled to it. "both" zones the two.
hide_a_shelf() {
    policy near "$head: 0" "$head: 1"
    policy both "$head: 0, $middle: 0" "$head: 1, $middle: 1"
    ctl detach middle 3
    ctl detach head 3
    expect 0 smpzone apply --yes "${carefully[@]}" near
    ctl attach head 3 sas $middle
}

the_way_is_closed() {
    reaches red "${on_head[0]}"
    reaches blue "${on_head[1]}"
}

the_way_is_open() {
    reaches red "${on_head[0]}" "${on_middle[@]}"
    reaches blue "${on_head[1]}"
}

the_shelf_is_zoned() {
    reaches red "${on_head[0]}" "${on_middle[0]}"
    reaches blue "${on_head[1]}" "${on_middle[1]}"
}

blue_swaps_the_disks() {
    the_way_is_open
    policy swapped "$head: 1" "$head: 0"
    expect 0 smpzone apply --yes "${carefully[@]}" swapped "$dev_other"
}

the_disks_are_swapped() {
    reaches red "${on_head[1]}"
    reaches blue "${on_head[0]}"
}

# overtaken_at_the_question ANSWER
overtaken_at_the_question() {
    hide_a_shelf
    attend 1 "${to_the_question[@]}" run "bash ${self@Q} --run blue_swaps_the_disks" type "$1" \
        -- "${bring_in[@]}"
    for_good the_disks_are_swapped
}

another_hosts_change_outlasts_a_no() {
    overtaken_at_the_question n
}

another_hosts_change_outlasts_a_yes() {
    overtaken_at_the_question y
}

a_signal_at_the_question_closes_the_way() {
    local signal
    hide_a_shelf
    for signal in INT TERM HUP; do
        attend 1 "${to_the_question[@]}" signal $signal -- "${bring_in[@]}"
        says "nothing was changed"
        for_good the_way_is_closed
    done
}

# At its lock, its first load, its activate and its unlock.
an_interrupt_while_the_way_opens_undoes_it() {
    local function
    hide_a_shelf
    for function in 86 8b 87 88; do
        attend 1 await "> 40$function" signal INT -- "${bring_in[@]}" --yes --trace -
        for_good the_way_is_closed
    done
}

a_way_that_a_kill_left_open_is_warned_of_and_the_old_policy_closes_it() {
    hide_a_shelf
    attend 137 "${to_the_question[@]}" signal KILL -- "${bring_in[@]}"
    for_good the_way_is_open
    expect 0 smpzone show $head
    tells "the way open to expander $middle"
    expect 3 smpzone plan --save near
    tells "the way open to expander $middle"
    expect 0 smpzone apply --yes "${carefully[@]}" near
    for_good the_way_is_closed
    expect 0 smpzone show $head
    never_says borrowed
}

a_kill_while_the_way_opens_is_warned_of_too() {
    hide_a_shelf
    attend 137 await '> 4087' await '< 4187' signal KILL -- "${bring_in[@]}" --yes --trace -
    ctl advance 1000000
    expect 0 smpzone show $head
    tells "in borrowed groups"
    expect 0 smpzone apply --yes "${carefully[@]}" near
    for_good the_way_is_closed
}

an_ignored_hangup_stays_ignored() {
    hide_a_shelf
    attend 0 await '> 4086' signal HUP await '> 4088' await '> 4086' signal HUP \
        -- nohup "${bring_in[@]}" --yes --trace -
    for_good the_shelf_is_zoned
}

set_a_password() {
    echo $secret >password
    expect 0 smpzone password --save --new-password-file password "$@"
}

# A host with management rights needs no password, so the head is left with no such host.
guard_the_head_by_a_password() {
    set_a_password $head
    sed -i 's/, manage: true//' near both
    expect 0 smpzone apply --yes "${carefully[@]}" --force --password-file password near
}

a_signal_at_a_password_prompt_ends_it_with_the_terminal_as_it_was() {
    hide_a_shelf
    guard_the_head_by_a_password
    policy swapped "$head: 1" "$head: 0"
    attend 1 await 'password: ' signal TERM -- smpzone apply --yes "${carefully[@]}" swapped
    says "the terminal is as it was"
    attend 143 await 'New password: ' signal TERM -- smpzone password $head
    says "the terminal is as it was"
    echo other >other
    attend 143 await 'Present password: ' signal TERM -- smpzone password --new-password-file other $head
    says "the terminal is as it was"
    for_good the_way_is_closed
    expect 0 smpzone apply --yes "${carefully[@]}" --password-file password swapped
}

# With "near" saved, a disk that replaces one of these would go to its former host.
write_a_stale_policy() {
    policy stale "$head: 1" "$head: 0" "persistent: false"
}

swap_a_disk() {
    ctl detach head 0
    ctl attach head 0 sas "${on_head[0]}"
}

a_stale_saved_group_is_refused_on_every_route() {
    hide_a_shelf
    write_a_stale_policy
    expect 2 smpzone apply --yes --strict stale
    tells "fall back to their saved group"
    expect 0 smpzone apply --yes stale
    smpzone backup $head >before
    smpzone export --permf permf --pconf pconf $head
    expect 0 smpzone apply --yes near
    expect 2 smpzone restore --yes --strict before
    tells "[stale-saved-group]"
    expect 2 smpzone apply --yes --strict --permf permf --pconf pconf $head
    tells "[stale-saved-group]"
    for_good the_way_is_closed

    expect 0 smpzone restore --yes --strict --save before
    swap_a_disk
    for_good the_disks_are_swapped
}

zero_is_tried_on_a_new_shelf() {
    hide_a_shelf
    set_a_password $head
    expect 0 "${bring_in[@]}" --yes --password-file password
    for_good the_shelf_is_zoned
}

zero_is_tried_on_a_new_shelf_by_a_host_without_rights() {
    hide_a_shelf
    guard_the_head_by_a_password
    expect 1 "${bring_in[@]}" --yes --force
    the_way_is_closed
    expect 0 "${bring_in[@]}" --yes --force --password-file password
    for_good the_shelf_is_zoned
}

password_all_names_the_shelf_that_it_could_not_reach() {
    hide_a_shelf
    ctl advance 1000
    set_a_password --all
    tells "expander $middle"
}

a_chain_recovers_when_its_middle_is_replaced() {
    topology "$stack"
    mkdir flash
    inside --clock=virtual --state flash zone_the_chain_and_set_a_password
    rm flash/*"${middle#0x}".flash
    inside --clock=virtual --state flash zone_the_chain_again
}

the_chain_is_zoned() {
    reaches red "${on_head[0]}" "${on_middle[0]}" "${on_tail[0]}"
    reaches blue "${on_head[1]}" "${on_middle[1]}" "${on_tail[1]}"
}

zone_the_chain_and_set_a_password() {
    policy chain "$head: 0, $middle: 0, $tail: 0" "$head: 1, $middle: 1, $tail: 1"
    expect 0 smpzone apply --yes "${carefully[@]}" chain
    set_a_password --all
}

zone_the_chain_again() {
    the_way_is_closed
    expect 0 smpzone apply --yes "${carefully[@]}" --password-file password chain
    for_good the_chain_is_zoned
    set_a_password --all --password-file password
}

hazards_are_named_in_messages_and_in_json() {
    hide_a_shelf
    write_a_stale_policy
    expect 3 smpzone plan stale
    tells "[stale-saved-group]"
    expect 2 smpzone apply --yes --strict stale
    tells "[stale-saved-group]" "--accept stale-saved-group"
    expect 2 smpzone apply --yes --strict --json stale
    json '[.hazards[] | [.name, .accepted, (.message | contains("saved group"))]]' \
        '[["stale-saved-group",false,true]]'
    the_way_is_closed
    expect 0 smpzone apply --yes --strict --json --accept stale-saved-group stale
    json '[.hazards[] | [.name, .accepted]]' '[["stale-saved-group",true]]'
    the_disks_are_swapped
    expect 0 smpzone apply --yes --strict --json near
    json .hazards '[]'
}

# Bringing a shelf in without saving has two hazards.
accept_lets_only_that_hazard_through() {
    local name unsaved=(smpzone apply --yes --strict --reset-links --json both)
    hide_a_shelf
    for name in leak unsaved-zpsds; do
        expect 2 "${unsaved[@]}" --accept $name
        json '[.hazards[].name] | sort' '["leak","unsaved-zpsds"]'
        json '[.hazards[] | select(.accepted).name]' "[\"$name\"]"
        the_way_is_closed
    done
    expect 0 "${unsaved[@]}" --accept leak --accept unsaved-zpsds
    the_shelf_is_zoned
}

# The way would be opened in a ZPSDS that is not saved, which a restart could split.
a_way_with_a_hazard_is_not_opened() {
    policy both "$head: 0, $middle: 0" "$head: 1, $middle: 1"
    policy chain "$head: 0, $middle: 0, $tail: 0" "$head: 1, $middle: 1, $tail: 1"
    sed -i '/blue:/s/, manage: true//' both chain
    ctl detach middle 3
    expect 0 smpzone apply --yes --reset-links both
    ctl attach middle 3 sas $tail
    expect 2 smpzone apply --yes "${carefully[@]}" --trace frames chain
    tells "[rights-gained]" "save the zoning that is in force first"
    (($(steps_in frames) == 0)) || die "it was refused only after an activate or a link reset"
    the_shelf_is_zoned
    expect 0 smpzone apply --yes "${carefully[@]}" both
    expect 0 smpzone apply --yes "${carefully[@]}" chain
    for_good the_chain_is_zoned
}

accept_needs_strict_and_a_known_name() {
    policy near "$head: 0" "$head: 1"
    expect 2 smpzone apply --yes --strict --accept stale near
    tells 'no hazard is called "stale"' stale-saved-group
    expect 2 smpzone apply --yes --accept leak near
    tells --strict
    sent_no_change
}

search=(seek "$secret" seek landmark)

# forgets_the_password STATUS STEP... -- COMMAND...
# The name of the trace shows that the search can find what is there. A sanitizer's fake stacks,
# which keep what a function left when it returned, are no part of the program.
forgets_the_password() {
    ASAN_OPTIONS=${ASAN_OPTIONS:-}:detect_stack_use_after_return=0 attend "$@" --trace landmark
    says "$secret is not in memory" "landmark is in memory"
    grep -q '< 41..00.*xxxx' landmark || die "no password was read"
}

an_expanders_password_does_not_stay_in_memory() {
    hide_a_shelf
    set_a_password $head
    policy swapped "$head: 1" "$head: 0"
    forgets_the_password 0 await . "${search[@]}" -- smpzone show --json $head
    forgets_the_password 1 await 'Apply these changes\?' "${search[@]}" type n -- smpzone apply swapped
}

for name in \
    another_hosts_change_outlasts_a_no \
    another_hosts_change_outlasts_a_yes \
    a_signal_at_the_question_closes_the_way \
    an_interrupt_while_the_way_opens_undoes_it \
    a_way_that_a_kill_left_open_is_warned_of_and_the_old_policy_closes_it \
    a_kill_while_the_way_opens_is_warned_of_too \
    an_ignored_hangup_stays_ignored \
    a_signal_at_a_password_prompt_ends_it_with_the_terminal_as_it_was \
    a_stale_saved_group_is_refused_on_every_route \
    zero_is_tried_on_a_new_shelf \
    zero_is_tried_on_a_new_shelf_by_a_host_without_rights \
    hazards_are_named_in_messages_and_in_json \
    accept_lets_only_that_hazard_through \
    a_way_with_a_hazard_is_not_opened \
    accept_needs_strict_and_a_known_name \
    an_expanders_password_does_not_stay_in_memory; do
    in_domain $name "$stack" --clock=virtual
done
in_domain password_all_names_the_shelf_that_it_could_not_reach "$stack" --clock=virtual
in_domain password_all_names_the_shelf_that_it_could_not_reach "$stack" --clock=virtual --hotplug
alone a_chain_recovers_when_its_middle_is_replaced
finish
