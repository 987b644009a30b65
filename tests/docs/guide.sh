#!/bin/bash
# Runs the commands of docs/operating.md, section by section, and judges them by who reaches what.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"

# block SECTION N: the lines of that section's Nth console block, or of all for no N.
block() {
    awk -v section="## $1" -v wanted="${2:-0}" '
        /^## / { inside = $0 == section }
        /^```$/ { on = 0 }
        inside && on && (wanted == 0 || count == wanted)
        inside && /^```console$/ { on = 1; count++ }' "$root/docs/operating.md"
}

# follow SECTION [N]: runs each command, answering yes. Each line shown under one must be its output.
follow() {
    local line lines
    mapfile -t lines < <(block "$@")
    ((${#lines[@]} != 0)) || die "the guide has no commands under $1"
    for line in "${lines[@]}"; do
        case $line in
        '$ '*) expect 0 bash -o pipefail -c "${line#$ }" <<<$'y\ny' ;;
        ...) ;;
        *) grep -qxF -- "$line" out || die "the guide shows \"$line\", but there is: $(cat out)" ;;
        esac
    done
}

# has HOST SHELF FIRST LAST [SHELF FIRST LAST]: exactly those bays, through its module.
has() {
    local host=$1 wanted=() bay
    while (($# > 1)); do
        for ((bay = $3; bay <= $4; bay++)); do
            wanted+=("$(printf '0x500dddd00000%s%s%02x' "$2" "${host: -1}" $bay)")
        done
        shift 3
    done
    expect 0 ctl reach "$host"
    [[ $(grep 0x500dddd out | paste -sd' ') == "${wanted[*]}" ]] || die "$host reaches $(cat out)"
}

both_shelves_are_split() {
    local module
    for module in a b; do
        has db-$module 1 0 12
        has backup-$module 1 13 19 2 0 11
    done
}

split_and_move() {
    cp "$domains/dual.policy.yaml" zoning.yaml
    follow "Split a new shelf"
    has db-a 1 0 11
    has backup-b 1 12 19
    diff <(grep -o '>[^<]*</text' zoning.svg | sort) <(grep -o '>[^<]*</text' "$root/docs/zoning.svg" | sort)
    cp "$domains/dual-moved.policy.yaml" zoning.yaml
    follow "Move a bay"
    has db-b 1 0 12
    has backup-a 1 13 19
}

add_a_shelf() {
    expect 2 smpzone apply --all --strict --save --reset-links --yes zoning.yaml
    says "the enclosures 0x500eeee000001000 and 0x500eeee000002000"
    has db-a 1 0 12
    cp "$domains/dual-chain.policy.yaml" zoning.yaml
    follow "Add a shelf"
    both_shelves_are_split
}

# enclosure_is_guarded [ADDRESS]: of module B's device.
enclosure_is_guarded() {
    prints accept ctl open db-b "${1:-0x500eeee000001b3d}"
    prints zone-violation ctl open backup-b "${1:-0x500eeee000001b3d}"
    prints zone-violation ctl open backup-a 0x500eeee000001a3d
}

guard_the_enclosure() {
    prints accept ctl open backup-a 0x500eeee000001a3d
    cp "$domains/dual-guarded.policy.yaml" zoning.yaml
    follow "Guard the enclosure device"
    enclosure_is_guarded
}

unplug_backup() {
    local phy
    for phy in {4..7}; do ctl detach "$1" "$phy"; done
}

# plug_backup MODULE ADDRESS
plug_backup() {
    local phy
    for phy in {4..7}; do ctl attach "$1" "$phy" sas "$2"; done
    ctl advance 1000
}

work_while_backup_is_off() {
    unplug_backup A
    unplug_backup B
    follow "Work while something is down" 1
    plug_backup A 0x500aaaa000000b00
    plug_backup B 0x500aaaa000000b01
    follow "Work while something is down" 2
    never_says policy
    both_shelves_are_split
}

swap_a_module() {
    unplug_backup B
    expect 2 smpzone apply --all --strict --save --reset-links --password-file password --yes zoning.yaml
    says '[missing-address]'
    sed -i s/0x500eeee000001b3d/0x500eeee000001c3d/ zoning.yaml
    follow "Swap a module" 1
    plug_backup B 0x500aaaa000000b01
    reaches backup-b
    follow "Swap a module" 2
}

restore_a_module() {
    unplug_backup B
    follow "Swap a module" 3
    plug_backup B 0x500aaaa000000b01
}

all_is_as_before() {
    both_shelves_are_split
    enclosure_is_guarded 0x500eeee000001c3d
}

# Each run of the simulator is a power cycle, so all that the guide does must have been saved.
the_guide_works() {
    local options=(--state state --clock virtual --driver mpt3sas --hotplug)
    topology dual
    inside "${options[@]}" split_and_move
    topology dual-chain
    inside "${options[@]}" add_a_shelf
    inside "${options[@]}" guard_the_enclosure
    inside "${options[@]}" work_while_backup_is_off
    sed -i s/0x500eeee000001b/0x500eeee000001c/ topology.yaml
    mkdir before
    cp -r state zoning.json before
    inside "${options[@]}" swap_a_module
    inside "${options[@]}" all_is_as_before
    rm -r state
    cp -r before/* .
    inside "${options[@]}" restore_a_module
    inside "${options[@]}" all_is_as_before
}

alone the_guide_works
finish
