#!/bin/bash
# Zones and checks the Cortex-M port in QEMU, through --via. smpzone must be on the PATH.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"

serve=(make -s --no-print-directory -C "$root/examples/firmware")

# One boot outlasts several runs of the tool, so its console is a pair of pipes. The board stops
# when this shell exits and so closes them.
boot() {
    mkfifo requests responses
    "${serve[@]}" "serve-$1" <requests >responses &
    exec 3>requests 4<responses
    # shellcheck disable=SC2016 # its own shell expands it
    via=(--via 'while read -r line; do echo "$line" >&3; read -r line <&4; echo "$line"; done')
}

ask() {
    local line
    echo "$1" >&3
    read -r -t 100 line <&4
    echo "$line"
}

zone_and_check() {
    cat >policy.yaml <<END
zones:
  left:        {phys: 0, manage: true}
  right:       {phys: 1}
  left-disks:  {phys: 2-3}
  right-disks: {phys: 4-5}
allow: [[left, left-disks], [right, right-disks]]
END
    boot "$1"
    prints "0:12345 1:02345" ask "?"
    expect 0 smpzone list --via "${serve[*]} serve-$1"
    says "0x5001234000000100  --via  SMPZONE Cortex-M port 0001"
    expect 0 smpzone check --disrupt --yes "${via[@]}"
    prints "0:12345 1:02345" ask "?"
    expect 0 smpzone apply policy.yaml --yes --save "${via[@]}"
    prints "0:23 1:45" ask "?"
    expect 0 smpzone plan policy.yaml --save "${via[@]}"
    expect 0 smpzone check --disrupt --yes --json "${via[@]}"
    (($(grep -c '"verdict": "pass"' out) >= 60))
    prints "0:23 1:45" ask "?"
    a_lock_expires_by_the_clock
}

# ZONE LOCK with a limit of 2 s, and then ZONE UNLOCK, which is 23h without the lock.
a_lock_expires_by_the_clock() {
    local lock
    lock=$(printf '4086030900000014%064d' 0)
    [[ $(ask "$lock") == 418600* && $(ask 4088000100000000) == 418800* ]]
    [[ $(ask "$lock") == 418600* ]]
    sleep 2.2
    prints 41882300 ask 4088000100000000
}

cortex_m4() {
    zone_and_check mps2-an386
}

cortex_m0() {
    zone_and_check microbit
}

alone cortex_m4
alone cortex_m0
finish
