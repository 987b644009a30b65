#!/bin/bash
# This host's disks: their names, paths in policies, disks in use, and rescan.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"
# shellcheck source=tests/programs/shared.sh
. "${0%/*}/shared.sh"

policy=$domains/shelf.policy.yaml

# disk_of ADDRESS [H]: the kernel's name for it, on the first host or on host H.
disk_of() {
    local device
    for device in /sys/class/sas_device/end_device-"${2:-0}":*; do
        if [[ $(<"$device/sas_address") == "$1" ]]; then
            readlink /sys/class/block/* | grep "/${device##*/}/" | sed 's,.*/,,' || true
        fi
    done
}

# The simulated machine's /proc/self/mountinfo and /proc/swaps.
mounts=${UMOCKDEV_DIR:-}/proc/self/mountinfo
swaps=${UMOCKDEV_DIR:-}/proc/swaps

mount_disk() {
    echo "36 25 $(<"/sys/class/block/$1/dev") / /srv rw shared:1 - ext4 /dev/root rw" >"$mounts"
}

# hold DISK HOLDER [UUID]
hold() {
    local block=$UMOCKDEV_DIR/sys/class/block
    ln -s "../../$2" "$block/$1/holders/$2"
    if [[ -n ${3:-} && ! -d $block/$2 ]]; then
        mkdir "$block/$2" "$block/$2/dm"
        echo "$3" >"$block/$2/dm/uuid"
        echo data >"$block/$2/dm/name"
    fi
}

show_names_each_disk_and_a_policy_takes_its_path() {
    local disk
    disk=$(disk_of "${fast[2]}")
    expect 0 smpzone show
    grep -q "${fast[2]} .*/dev/$disk ${fast[2]#0x}" out
    expect 0 smpzone show --json
    json '.expanders[0].phys[10] | [.block_device, .serial]' "[\"/dev/$disk\",\"${fast[2]#0x}\"]"
    sed "s,phys: 8-11,devices: [/dev/$disk\, ${fast[0]}]," "$policy" >policy.yaml
    expect 0 smpzone apply --yes policy.yaml
    sed -n '/^Host backup/,$p' out | grep -q "${fast[2]} .*/dev/$(disk_of "${fast[2]}" 1) "
    reaches db "${fast[0]}" "${fast[2]}" "$enclosure"
    expect 2 smpzone plan <(sed 's,phys: 8-11,devices: /dev/null,' "$policy")
    says "/dev/null is not a whole SAS or SATA disk"
}

a_path_stands_for_both_ports_of_its_disk() {
    sed "s,slots: 0-11,devices: [/dev/$(disk_of 0x500dddd000001a03)]," "$domains/dual.policy.yaml" >policy.yaml
    expect 0 smpzone apply --all --strict --save --yes policy.yaml
    reaches db-a 0x500dddd000001a03
    reaches db-b 0x500dddd000001b03
}

strict_keeps_a_disk_that_is_mounted_swap_or_held() {
    local disks=() address
    for address in "${bulk[@]}" "${fast[0]}"; do disks+=("$(disk_of "$address")"); done
    mount_disk "${disks[0]}"
    printf 'Filename Type Size Used Priority\n/dev/%s partition 8188 0 -2\n' "${disks[1]}" >"$swaps"
    hold "${disks[2]}" md0
    hold "${disks[4]}" md0
    expect 2 smpzone apply --strict --yes --host-address 0x500aaaa000000d00 "$policy"
    tells "lose /dev/${disks[0]} (serial ${bulk[0]#0x}), which is mounted on /srv" \
        "lose /dev/${disks[1]} (serial ${bulk[1]#0x}), which is in use as swap" \
        "lose /dev/${disks[2]} (serial ${bulk[2]#0x}), which is held by md0"
    (($(grep -c 'warning: this host would lose' err) == 3))
    sent_no_change
    expect 0 smpzone apply --yes "$policy"
    says "smpzone rescan"
}

strict_lets_one_path_of_two_go_but_not_the_last() {
    hold "$(disk_of 0x500dddd000001a0c)" dm-0 mpath-3500d
    hold "$(disk_of 0x500dddd000001b0c 1)" dm-0 mpath-3500d
    expect 2 smpzone apply --all --strict --yes "$domains/dual.policy.yaml"
    tells "held by multipath dm-0 (data); no other path remains"
    expect 3 smpzone plan --json "$domains/dual.policy.yaml" "$dev"
    json '[.warnings[] | select(test("the path /dev/.* remains"))] | length' 1
}

rescan_deletes_what_is_hidden_and_idle_and_finds_what_comes_back() {
    local kept
    kept=$(disk_of "${bulk[0]}")
    mount_disk "$kept"
    expect 0 smpzone apply --yes --force <(sed 's/, manage: true//' "$policy")
    : >trace
    expect 0 smpzone rescan --json
    sent_no_change
    json '[(.deleted | length), .kept[].block_device, (.found | length)]' "[7,\"/dev/$kept\",0]"
    [[ $(disk_of "${bulk[0]}") == "$kept" && -z $(disk_of "${bulk[1]}") && -n $(disk_of "${fast[1]}") ]]
    [[ -z $(disk_of "${fast[1]}" 1) && -n $(disk_of "${bulk[1]}" 1) ]]
    expect 0 smpzone disable --yes
    expect 0 smpzone rescan
    says "Found /dev/$(disk_of "${bulk[1]}") (serial ${bulk[1]#0x})"
    prints "No disk to delete, and none found." smpzone rescan
}

rescan_deletes_the_disks_behind_a_hidden_expander_and_no_others() {
    expect 0 smpzone apply --yes --force --pconf <(printf '%s,4,0,9\n' 1{0..3} 4 5 6 7) --permf \
        <(printf -- '--start=9\n%028d0202\n' 0) "$dev"
    expect 0 smpzone rescan
    [[ -z $(disk_of 0x500dddd000000100) && -n $(disk_of 0x500dddd000000100 1) ]]
}

rescan_deletes_nothing_that_it_could_not_ask_about() {
    expect 0 smpzone apply --yes "$policy"
    ctl lose shelf requests 1000
    expect 1 smpzone rescan
    tells "its disks were left as they are"
    [[ -n $(disk_of "${bulk[1]}") ]]
}

in_domain show_names_each_disk_and_a_policy_takes_its_path shelf --driver=libsas
in_domain a_path_stands_for_both_ports_of_its_disk dual --driver=mpt3sas
in_domain strict_lets_one_path_of_two_go_but_not_the_last dual --driver=mpt3sas
for driver in libsas smartpqi; do
    in_domain strict_keeps_a_disk_that_is_mounted_swap_or_held shelf --driver=$driver
    in_domain rescan_deletes_what_is_hidden_and_idle_and_finds_what_comes_back shelf --driver=$driver
done
in_domain rescan_deletes_the_disks_behind_a_hidden_expander_and_no_others chain --driver=libsas
in_domain rescan_deletes_nothing_that_it_could_not_ask_about shelf --driver=libsas --clock=virtual
finish
