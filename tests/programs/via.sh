#!/bin/bash
# --via: through a bridge to the simulator, and through commands that misbehave.
# shellcheck disable=SC2016 # the commands are expanded by their own shell
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"

policy=$domains/shelf.policy.yaml
bridge="python3 -S $root/tests/programs/via_bridge.py $dev"
general=41000001000000ff

# meddling PATTERN ACTION: the bridge, but it runs ACTION before it passes on a matching request.
meddling() {
    echo "while read -r line; do case \$line in $1) $2;; esac; echo \$line; done | $bridge"
}

is_gone() {
    local state
    state=$(ps -o stat= -p "$(cat "$1")" || true)
    [[ $state == "" || $state == Z* ]] || die "the process in $1 is still there"
}

is_unlocked() {
    expect 0 smp_rep_general "$dev"
    says "zone locked: 0"
}

every_command_works_through_it() {
    local via=(--via "$bridge")
    expect 0 smpzone list
    sed "s|$dev|--via|" out >listed
    expect 0 smpzone list "${via[@]}"
    diff listed out
    expect 3 smpzone plan "$policy" "${via[@]}"
    expect 0 smpzone apply "$policy" --yes --save --max-frame 128 --trace frames "${via[@]}"
    reaches db "${fast[@]}" "$enclosure"
    reaches backup "${bulk[@]}" "$enclosure"
    (($(awk '{ print length($4) }' frames | sort -n | tail -n 1) <= 256))
    expect 0 smpzone decode frames
    says "ZONE ACTIVATE"
    expect 0 smpzone show --verbose 0x500eeee000000100 "${via[@]}"
    says "${fast[0]}"
    never_says /dev/
    smpzone export "${via[@]}" | diff - <(smpzone export)
    smpzone backup "${via[@]}" >backup.json
    expect 0 smpzone disable --yes "${via[@]}"
    prints accept ctl open backup "${fast[0]}"
    expect 0 smpzone enable --yes "${via[@]}"
    prints zone-violation ctl open backup "${fast[0]}"
    expect 0 smpzone disable --yes
    expect 0 smpzone restore backup.json --yes "${via[@]}"
    reaches backup "${bulk[@]}" "$enclosure"
    expect 0 smp_zone_lock "$dev"
    expect 0 smpzone unlock "${via[@]}"
    is_unlocked
    expect 0 smpzone check "${via[@]}"
    echo '"sesame"' >secret
    expect 0 smpzone password --new-password-file secret --trace frames "${via[@]}"
    says "password"
    expect 1 grep -q 736573616d65 frames
    expect 0 smp_rep_zone_man_pass "$dev"
    says sesame
}

this_host_is_learnt_from_the_lock() {
    sed 's/, manage: true//; s/phys: 4-7/&, manage: true/' "$policy" >theirs.yaml
    expect 2 smpzone apply theirs.yaml --yes --via "$bridge"
    says --force
    prints accept ctl open backup "${fast[0]}"
}

a_draft_is_named_and_then_spoken() {
    expect 1 smpzone show --via "$bridge"
    says --revision
    expect 0 smpzone apply "$policy" --yes --revision 07-305r2 --via "$bridge"
    reaches backup "${bulk[@]}" "$enclosure"
}

only_its_expander_is_touched() {
    expect 2 smpzone apply "$domains/chain.policy.yaml" --yes --reset-links --via "$bridge"
    says "--via leads only to expander"
    (($(awk '{ print $2 }' trace | sort -u | wc -l) == 1))
    expect 1 grep -q '> 408' trace
}

the_manuals_script_carries_frames_over_a_noisy_console() {
    [[ $(cat "$root/docs/programs.md") == *"$(cat "$root/examples/via-console")"* ]]
    # shellcheck disable=SC2086 # it is a command with arguments
    expect 0 $bridge smpzone apply "$policy" --yes --via "$root/examples/via-console console"
    reaches backup "${bulk[@]}" "$enclosure"
}

an_empty_line_is_a_lost_frame() {
    ctl after shelf 0x86 lose shelf responses 1
    ctl lose shelf requests 1
    expect 0 smpzone apply "$policy" --yes --trace frames --via "$bridge"
    (($(grep -c "no response: the --via command gave an empty line" frames) == 2))
    reaches backup "${bulk[@]}" "$enclosure"
}

ctrl_c_unlocks_through_it() {
    local via
    via=$(meddling '408b*' 'kill -s INT -- -$PPID')
    expect 1 setsid --wait smpzone apply "$policy" --yes --host-address 0x500aaaa000000d00 --via "$via"
    never_says "--via command"
    grep -q '> 408b' trace
    is_unlocked
    prints accept ctl open backup "${fast[0]}"
}

a_death_under_the_lock_is_not_waited_out() {
    local before
    before=$(ctl time)
    expect 1 smpzone apply "$policy" --yes --via "$(meddling '408b*' exit); exit 7"
    says "the --via command exited with status 7"
    (($(ctl time) - before < 1000))
    prints accept ctl open backup "${fast[0]}"
    expect 0 smpzone unlock --via "$bridge"
    is_unlocked
    expect 1 smpzone check --via "$(meddling '4004*' exit); exit 7"
    says "the --via command exited with status 7"
}

# fails_with TEXT COMMAND [OPTION...]
fails_with() {
    expect 1 smpzone show --via "$2" "${@:3}"
    says "$1"
    never_says sesame
    never_says 736573616d65
}

each_fault_is_named() {
    fails_with "exited with status 127" ./absent
    fails_with "exited with status 0" "read -r line"
    fails_with "was killed by signal 9" 'read -r line; kill -9 $$'
    fails_with "closed its output" "exec >&-; cat >/dev/null"
    fails_with "echoed the request" cat
    fails_with "gave an empty line" "while read -r line; do echo; done"
    fails_with "not pairs of hex digits, at column 1" "read -r line; echo sesame"
    fails_with "not pairs of hex digits, at column 9" "read -r line; echo 410000000"
    fails_with "not pairs of hex digits, at column 3" "read -r line; printf '41\\0000\\n'"
    fails_with "not an SMP response" "read -r line; echo 736573616d65"
    fails_with "answered function 00h with a response to another" "read -r line; echo 41100000"
    fails_with "a frame of over" "read -r line; printf '4100%04000d\\n' 0"
    fails_with "a line of over" "read -r line; printf '%09000d' 0"
    fails_with "more than one line" "read -r line; printf '$general\\n$general\\n'"
    fails_with "DISCOVER was refused" \
        "read -r line; echo 410000020000000000080000; read -r line; echo 41100200"
}

# The line comes while the tool waits at its question.
a_line_between_requests_is_not_an_answer() {
    mkfifo cue
    local via="(read -r line <cue; echo 41860000; echo >said) & $bridge"
    answer_after_a_stray_line() {
        until grep -qsF '[y/N]' err; do sleep 0.1; done
        echo >cue
        until [[ -e said ]]; do sleep 0.1; done
        echo y
    }
    expect 1 smpzone apply "$policy" --host-address 0x500aaaa000000d00 --via "$via" \
        < <(answer_after_a_stray_line)
    says "printed something that was not asked for"
    expect 1 grep -q '> 408' trace
}

# Phy 0 is vacant, DISCOVER has its first length, and there is no REPORT MANUFACTURER INFORMATION.
a_sparse_expander_is_identified() {
    printf '%s\r\n' "41 00 00 02 00 00 00 00 00 08 00 00" 41101600 \
        "$(printf '41100000%024d500ABCD000000042%056d' 0 0)" 41010100 >answers
    prints "0x500abcd000000042  --via" smpzone list \
        --via 'while read -r line && read -r line <&3; do echo "$line"; done 3<answers'
}

a_hung_command_is_ended_with_its_children() {
    fails_with "did not answer within 1 s" \
        'trap "" TERM; echo $$ >shell; sleep 100 & echo $! >sleeper; wait' --via-timeout 1
    is_gone shell
    is_gone sleeper
}

a_late_answer_is_not_used() {
    fails_with "did not answer within 1 s" \
        "read -r line; sleep 1.5; echo $general; cat >later" --via-timeout 1 --trace frames
    expect 1 grep -q ' < ' frames
    [[ ! -s later ]]
}

a_signal_that_ends_the_tool_ends_the_command() {
    expect 143 smpzone show --via 'echo $$ >shell; read -r line; kill $PPID; exec sleep 100'
    is_gone shell
}

bad_usage_starts_nothing() {
    local via=(--via "touch started")
    expect 2 smpzone show "$dev" "${via[@]}"
    says "can only be a SAS address"
    expect 2 smpzone rescan "${via[@]}"
    says "does not take --via"
    expect 2 smpzone show --via " "
    says "needs a command"
    expect 2 smpzone show --via-timeout 5
    says "needs --via"
    expect 2 smpzone show --via-timeout 0 "${via[@]}"
    says "from 1 to 3600"
    echo 'zones: {a: {devices: [/dev/absent]}}' >paths.yaml
    expect 2 smpzone plan paths.yaml "${via[@]}"
    says "paths.yaml:1: a path names a disk of this machine"
    [[ ! -e started ]]
}

in_domain every_command_works_through_it shelf --clock=virtual
in_domain this_host_is_learnt_from_the_lock shelf
if smpzone decode --revision 07-305r2 <<<40000000 &>/dev/null; then # unless built without the drafts
    in_domain a_draft_is_named_and_then_spoken shelf "revision: 07-305r2"
fi
in_domain only_its_expander_is_touched chain
in_domain the_manuals_script_carries_frames_over_a_noisy_console shelf
in_domain an_empty_line_is_a_lost_frame shelf
in_domain ctrl_c_unlocks_through_it shelf
in_domain a_death_under_the_lock_is_not_waited_out shelf --clock=virtual
in_domain a_line_between_requests_is_not_an_answer shelf
alone a_sparse_expander_is_identified
alone each_fault_is_named
alone a_hung_command_is_ended_with_its_children
alone a_late_answer_is_not_used
alone a_signal_that_ends_the_tool_ends_the_command
alone bad_usage_starts_nothing
finish
