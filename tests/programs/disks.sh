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
        mkdir "$block/$2"{,/dm,/holders}
        echo "$3" >"$block/$2/dm/uuid"
        echo data >"$block/$2/dm/name"
        echo "253:${2#dm-}" >"$block/$2/dev"
        : >"$block/$2/uevent"
    fi
}

# Sets `paths` to the two of the disk in bay 12 of dual.yaml, which it puts under the map dm-0.
map_bay_12() {
    paths=("$(disk_of 0x500dddd000001a0c)" "$(disk_of 0x500dddd000001b0c 1)")
    hold "${paths[0]}" dm-0 mpath-3500d
    hold "${paths[1]}" dm-0 mpath-3500d
}

mount_while_asked() {
    for _ in {1..600}; do
        grep -q 'Apply these' err && break
        sleep 0.05
    done
    mount_disk "$(disk_of "${bulk[0]}")"
    echo y
}

a_disk_that_is_mounted_while_apply_waits_for_an_answer_is_kept() {
    : >err
    expect 2 smpzone apply --strict "$policy" --accept shared-sata < <(mount_while_asked)
    says 'Apply these' '[disk-in-use]'
    : >err
    : >"$mounts"
    expect 1 smpzone apply "$policy" < <(mount_while_asked)
    says '[disk-in-use]' 'not confirmed'
    sent_no_change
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
    local one_module=(smpzone plan "$domains/dual.policy.yaml" "$dev")
    map_bay_12
    hold dm-0 dm-1 part1-mpath-3500d
    mount_disk dm-1
    expect 2 smpzone apply --all --strict --save --yes "$domains/dual.policy.yaml"
    tells "held by multipath dm-0 (data); no other path remains, and dm-0 is mounted on /srv (as dm-1)"
    expect 3 "${one_module[@]}"
    tells "/dev/${paths[1]} remains"
    never_says disk-in-use

    echo offline >"/sys/class/block/${paths[1]}/device/state"
    expect 3 "${one_module[@]}"
    tells "no other path remains"
    echo running >"/sys/class/block/${paths[1]}/device/state"
    echo "0 $(<"/sys/class/block/${paths[1]}/dev") F 1" >/dev/mapper/control
    expect 3 "${one_module[@]}"
    tells "no other path remains"
}

an_idle_map_is_no_use_and_rescan_names_the_command_if_it_cannot_remove_it() {
    map_bay_12
    hold dm-0 dm-1 LVM-1
    expect 2 smpzone apply --all --strict --save --yes "$domains/dual.policy.yaml"
    tells "dm-0 is held by dm-1"
    rm "$UMOCKDEV_DIR/sys/class/block/dm-0/holders/dm-1"
    expect 0 smpzone apply --all --strict --save --yes "$domains/dual.policy.yaml"
    expect 1 smpzone rescan --json
    json '[.kept[] | .multipath]' '["data","data"]'
    says 'multipath -f data'
}

a_map_with_a_path_elsewhere_outlasts_those_that_rescan_deletes() {
    map_bay_12
    mkdir "$UMOCKDEV_DIR"/sys/class/block/dm-0/slaves{,/"${paths[0]}",/"${paths[1]}",/sdzz}
    expect 0 smpzone apply --all --strict --save --yes "$domains/dual.policy.yaml"
    expect 0 smpzone rescan --json
    json '[[.deleted[].multipath | values], .removed_maps]' '[["data","data"],[]]'
}

a_map_that_cannot_be_asked_about_may_be_in_use() {
    map_bay_12
    rm "$UMOCKDEV_DIR/dev/mapper/control"
    mkdir "$UMOCKDEV_DIR/dev/mapper/control"
    expect 2 smpzone apply --all --strict --save --yes "$domains/dual.policy.yaml"
    tells "the device mapper does not answer this process [disk-use-unknown]"
}

partitions_are_read_again_only_where_a_disk_is_idle_and_known_to_be_visible() {
    local event=/sys/class/block/dm-0/uevent
    hold "$(disk_of "${bulk[0]}")" dm-0 mpath-3500e
    mount_disk dm-0
    expect 0 smpzone rescan
    : >"$mounts"
    ctl lose shelf requests 1000
    expect 1 smpzone rescan
    [[ -z $(<$event) ]]
    ctl lose shelf requests 0
    expect 0 smpzone rescan
    [[ $(<$event) == change ]]
}

rescan_says_which_disk_was_too_far_down_to_have_its_partitions_read() {
    local path
    map_bay_12
    echo offline >"/sys/class/block/${paths[0]}/device/state"
    expect 0 smpzone rescan --json
    json .warnings '[]'
    [[ $(</sys/class/block/dm-0/uevent) == change ]]

    : >/sys/class/block/dm-0/uevent
    echo "0 $(<"/sys/class/block/${paths[1]}/dev") F 1" >/dev/mapper/control
    path=$(disk_of 0x500dddd000001a03)
    echo offline >"/sys/class/block/$path/device/state"
    expect 0 smpzone rescan
    tells "not read again on the multipath map data, which has no working path" \
        "not read again on /dev/$path, whose SCSI device is not running"
    [[ -z $(</sys/class/block/dm-0/uevent) ]]
}

# doubts REASON: it is given once, however many disks it covers.
doubts() {
    expect 2 smpzone apply --strict --yes --accept disk-in-use "$policy"
    tells "cannot tell whether this host is using" "$1" "[disk-use-unknown]"
    (($(grep -c 'warning: cannot tell' err) == 1))
    sent_no_change
}

what_cannot_be_told_is_one_hazard_and_rescan_keeps_the_disk() {
    local disk proc=$UMOCKDEV_DIR/proc loop=$UMOCKDEV_DIR/sys/class/block/loop0
    disk=$(disk_of "${bulk[0]}")
    mv "$proc/1" "$proc/2"
    doubts "may not see what others have open"
    mv "$proc/2" "$proc/1"
    mkdir "$proc/2"
    : >"$proc/2/fd" # which even root cannot list
    doubts "may not see what others have open"
    rm -r "$proc/2"
    mkdir "$loop" "$loop/loop"
    echo "/nowhere (deleted)" >"$loop/loop/backing_file"
    doubts "a loop device"
    rm -r "$loop"
    : >"$proc/self/ns/pid:[1]"
    ln -sfn "pid:[1]" "$proc/self/ns/pid"
    doubts container
    expect 0 smpzone apply --strict --yes --accept disk-use-unknown "$policy"
    expect 0 smpzone rescan --json
    json '[(.deleted | length), ([.kept[].use_unknown | select(test("container"))] | length)]' '[0,8]'
    json '[.warnings[] | select(test("partitions were not read"))] | length' 1
    [[ $(disk_of "${bulk[0]}") == "$disk" ]]
}

a_node_that_is_another_disks_says_nothing_of_this_one() {
    local disk
    disk=$(disk_of "${bulk[0]}")
    echo 240:9999 >"/sys/class/block/$disk/dev"
    doubts "/dev/$disk, which it stands to lose: /dev has no node"
}

with_luns() {
    local library=0x500dddd000000701 twin=0x500dddd000000702
    expect 0 smpzone show --json
    json '.expanders[0].phys[2:5] | map([.device, .block_device != null, (.units[] | select(.host == 0) | .kind)])' \
        '[["tape drive",false,"tape drive","changer"],["SAS disk",true,"disk","disk"],["changer",false,"changer"]]'
    expect 0 smpzone show --verbose
    grep -q "tape drive $library .*/dev/st0 .*/dev/sch0 " out
    grep -q "SAS disk   $twin .*/dev/sda .*/dev/sdb " out
    expect 0 smpzone show
    tells "1 tape drive: phy 2" "1 changer: phy 4" "reaches 21 disks"

    echo '{zones: {db: {phys: 0, manage: true}, backup: {phys: 1}, all: {phys: 2-24}},
        allow: [[backup, all]]}' >policy.yaml
    expect 3 smpzone plan policy.yaml
    tells "loses 21 disks" "loses tape drive $library (all, phy 2), /dev/st0 (serial ${library#0x}), /dev/sch0"
    mount_disk sdb
    expect 2 smpzone apply --strict --yes policy.yaml
    expect 0 smpzone apply --yes policy.yaml
    expect 0 smpzone rescan --json
    json '[(.deleted | length), (.kept[] | .lun), .deleted_others[].character_device]' \
        '[21,1,"/dev/st0","/dev/sch0","/dev/sch1"]'
    [[ ! -e /dev/st0 && -z $(find "$UMOCKDEV_DIR/sys" -xtype l) ]]
    expect 0 smpzone disable --yes
    expect 0 smpzone rescan
    says "Found /dev/sda" "Found /dev/st0" "Found /dev/sch0"
}

tapes_changers_and_every_lun_are_named() {
    local edit
    cat >topology.yaml <<EOF
hosts: [{name: db, sas_address: 0x500aaaa000000d00}, {name: backup, sas_address: 0x500aaaa000000b00}]
expanders:
  - name: shelf
    sas_address: 0x500eeee000000100
    phys: 25
    ports:
      - {phys: 0, host: db}
      - {phys: 1, host: backup}
      - {phys: 2, device: sas, sas_address: 0x500dddd000000701, luns: [tape, changer]}
      - {phys: 3, device: sas, sas_address: 0x500dddd000000702, luns: [disk, disk]}
      - {phys: 4, device: sas, sas_address: 0x500dddd000000703, luns: changer}
      - {phys: 5-24, device: sas, sas_address: 0x500dddd000000800}
EOF
    inside --clock manual --driver libsas with_luns
    for edit in 's/luns: changer/luns: []/' 's/luns: changer/luns: [floppy]/' 's/4, device: sas/4, device: sata/' \
        's/host: db/&, luns: tape/' 's/disk, disk/&, &, &, &, &/'; do
        sed "$edit" topology.yaml >bad.yaml
        expect 2 smpzone-sim run bad.yaml -- true
        says lun
    done
}

# The simulator's kernel sees every disk go, so this one is left with the address of a disk that is not there.
rescan_deletes_a_disk_that_its_expander_no_longer_has() {
    local disk
    disk=$(disk_of "${bulk[0]}")
    echo 0x500dddd000000777 >"$(grep -l "${bulk[0]}" /sys/class/sas_device/end_device-0:*/sas_address)"
    mount_disk "$disk"
    expect 0 smpzone rescan
    tells "is no longer attached, but it is mounted on /srv"
    : >"$mounts"
    expect 0 smpzone rescan --json
    json '[.deleted[].block_device]' "[\"/dev/$disk\"]"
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
in_domain a_disk_that_is_mounted_while_apply_waits_for_an_answer_is_kept shelf --driver=libsas
in_domain a_path_stands_for_both_ports_of_its_disk dual --driver=mpt3sas
in_domain strict_lets_one_path_of_two_go_but_not_the_last dual --driver=mpt3sas
in_domain an_idle_map_is_no_use_and_rescan_names_the_command_if_it_cannot_remove_it dual --driver=mpt3sas
in_domain a_map_with_a_path_elsewhere_outlasts_those_that_rescan_deletes dual --driver=mpt3sas
in_domain a_map_that_cannot_be_asked_about_may_be_in_use dual --driver=mpt3sas
in_domain partitions_are_read_again_only_where_a_disk_is_idle_and_known_to_be_visible shelf --driver=libsas \
    --clock=virtual
in_domain rescan_says_which_disk_was_too_far_down_to_have_its_partitions_read dual --driver=mpt3sas
in_domain what_cannot_be_told_is_one_hazard_and_rescan_keeps_the_disk shelf --driver=libsas
in_domain a_node_that_is_another_disks_says_nothing_of_this_one shelf --driver=libsas
in_domain rescan_deletes_a_disk_that_its_expander_no_longer_has shelf --driver=libsas
alone tapes_changers_and_every_lun_are_named
for driver in libsas smartpqi; do
    in_domain strict_keeps_a_disk_that_is_mounted_swap_or_held shelf --driver=$driver
    in_domain rescan_deletes_what_is_hidden_and_idle_and_finds_what_comes_back shelf --driver=$driver
done
in_domain rescan_deletes_the_disks_behind_a_hidden_expander_and_no_others chain --driver=libsas
in_domain rescan_deletes_nothing_that_it_could_not_ask_about shelf --driver=libsas --clock=virtual
finish
