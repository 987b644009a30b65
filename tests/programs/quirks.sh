#!/bin/bash
# The example policies under each quirk that allows zoning, each driver, and all of them together.
# With SAMPLES set, the topologies and policies of that directory instead.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"

each_quirk=(no-transpose no-discover-list stale-address zero-resid duplicate-requests sas2.0 saves-shadow
    literal-links small-frames no-slot-numbers)
all=$(IFS=,; echo "${each_quirk[*]}")

reach_of_all() {
    ctl hosts | while read -r host _; do
        echo "$host: $(ctl reach "$host" | paste -sd' ')"
    done
}

# What a plain domain gives is the yardstick, and apply.sh holds that to the policy.
note_the_plain_outcome() {
    reach_of_all >open
    expect 0 smpzone apply --yes --reset-links "$POLICY"
    reach_of_all >zoned
    expect 1 cmp -s open zoned
}

apply_it() {
    local options=(--reset-links "$@" "$POLICY")
    ! grep -q small-frames topology.yaml || options+=(--max-frame 512)
    expect 0 smpzone apply --yes "${options[@]}"
    reach_of_all | diff zoned -
    expect 0 smpzone plan "${options[@]}"
}

unsaved() {
    apply_it
}

saved() {
    apply_it --save
    says "Nothing to change"
    sed -n 's/^  - name: //p' topology.yaml | xargs -n 1 smpzone-sim ctl power-cycle
    ctl advance 5000
    reach_of_all | diff zoned -
}

under() {
    local topology
    for POLICY in "${SAMPLES:-$domains}"/{shelf,chain,jbod,cascade}.policy.yaml; do
        topology=${POLICY%.policy.yaml}.yaml
        [[ -f $topology ]] || continue
        export POLICY
        topology "$topology"
        inside note_the_plain_outcome
        topology "$topology" "quirks: [$QUIRKS]"
        inside --clock=virtual ${DRIVER:+--hotplug "--driver=$DRIVER"} unsaved
        inside --clock=virtual ${DRIVER:+--hotplug "--driver=$DRIVER"} saved
    done
    [[ -f zoned ]]
}

for quirk in "${each_quirk[@]}"; do
    QUIRKS=$quirk DRIVER='' launch "$quirk" --run under
done
for driver in mpt3sas mpi3mr mptsas libsas pm80xx smartpqi; do
    QUIRKS='' DRIVER=$driver launch "$driver" --run under
    QUIRKS=$all DRIVER=$driver launch "$driver with every quirk" --run under
done
finish
