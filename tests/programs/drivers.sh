#!/bin/bash
# What drivers get wrong or limit: this host's address, and the length of frames. Also --trace.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"
# shellcheck source=tests/programs/shared.sh
. "${0%/*}/shared.sh"

policy=$domains/shelf.policy.yaml
db=0x500aaaa000000d00
backup=0x500aaaa000000b00

# The same policy, with the rights given to the other host.
for_backup() {
    sed 's/, manage: true//; s/4-7/4-7, manage: true/' "$policy"
}

apply_learns_the_address_and_plan_says_that_it_cannot() {
    expect 3 smpzone plan "$policy"
    tells "this host's SAS address is unknown" --host-address
    never_says --force
    sent_no_change
    expect 3 smpzone plan --host-address $db "$policy"
    never_says unknown
    expect 2 smpzone apply --yes <(for_backup)
    says "would lose its management rights"
    expect 0 smpzone apply --yes "$policy"
    never_says unknown
    reaches db "${fast[@]}" "$enclosure"
}

an_address_that_cannot_be_learnt_is_on_the_safe_side() {
    expect 0 smp_zone_lock "$dev_other"
    expect 2 smpzone apply --yes "$policy"
    tells "could not be learnt" --host-address
    never_says "manage: true"
}

force_never_cuts_this_host_off() {
    local option
    for option in --yes --host-address=$db; do
        expect 2 smpzone apply --yes "$option" --force --pconf <(printf '%s,0,0,0\n' 1{0..3}) "$dev" expander-0:1
        says "could no longer reach expander 0x500eeee000000100"
    done
    expect 0 smp_zone_lock "$dev_other"
    expect 0 smp_zone_lock /dev/bsg/expander-1:1
    expect 2 smpzone apply --yes --force --pconf <(printf '%s,0,0,0\n' 1{0..3}) "$dev" expander-0:1
    says "would no longer reach expander 0x500eeee000000100" --host-address
    reaches db 0x500dddd00000010{0..3} 0x500dddd00000022{7,8}
}

the_lock_exposes_an_address_that_is_another_hosts() {
    expect 2 smpzone apply --yes --host-address $backup <(for_backup)
    tells "this host's SAS address is $db, not $backup" "would lose its management rights"
    expect 0 smpzone show --json
    json '.expanders[0] | [.zoning_enabled, .locked]' '[false,false]'
    expect 0 smpzone apply --yes --host-address $backup <(sed 's/4-7/4-7, manage: true/' "$policy")
    reaches db "${fast[@]}" "$enclosure"
    expect 2 smpzone show --host-address 0x77
    says "no host 0x0000000000000077 is attached"
}

max_frame_keeps_every_frame_short() {
    expect 1 smpzone show
    says "--max-frame 512"
    : >trace
    expect 0 smpzone apply --yes --save --max-frame 512 "$policy"
    reaches db "${fast[@]}" "$enclosure"
    (($(tr -d '\0' <trace | awk '{ print $4 }' | wc -L) <= 2 * 512))
    expect 0 smpzone plan --save --max-frame 128 "$policy"
    expect 2 smpzone show --max-frame 127
    expect 2 smpzone show --max-frame big
}

the_trace_has_the_frames_that_the_simulator_saw_and_no_password() {
    echo hunter2 >new
    expect 0 smpzone password --trace first --new-password-file new
    expect 0 smpzone apply --yes --trace second --password-file new "$policy"
    expect 0 smpzone show --trace third
    diff <(cut -d' ' -f3- trace) <(cat first second third | cut -d' ' -f3-)
    expect 1 grep 68756e746572 first second third
    expect 0 smpzone decode second
    says "host host0, expander 0x500eeee000000100: ZONE LOCK (86h) request"
    ctl lose shelf responses 1
    expect 0 smpzone show --trace lossy
    grep -q '^# no response' lossy
    expect 2 smpzone show --trace missing/trace
    expect 0 smpzone show --trace /dev/full
    tells "could not be written whole"
}

for driver in smartpqi pm80xx; do
    in_domain apply_learns_the_address_and_plan_says_that_it_cannot shelf --driver=$driver
    in_domain force_never_cuts_this_host_off chain --driver=$driver
done
in_domain an_address_that_cannot_be_learnt_is_on_the_safe_side shelf --driver=smartpqi
in_domain the_lock_exposes_an_address_that_is_another_hosts shelf
in_domain max_frame_keeps_every_frame_short shelf --clock=virtual "quirks: [small-frames]"
in_domain the_trace_has_the_frames_that_the_simulator_saw_and_no_password shelf "quirks: [zero-resid]"
finish
