#!/bin/bash
# `smpzone check` as a program. The rules themselves are tested in-process.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"
# shellcheck source=tests/support/kills.sh
. "${0%/*}/../support/kills.sh"

writes() {
    grep -c '> 40[89]' trace || true
}

is_unlocked() {
    expect 0 smpzone unlock
    says "it was not locked"
}

by_default_it_only_reads() {
    expect 0 smpzone check --trace frames
    says "0 failed" "needs --load" "needs --disrupt"
    grep -qE '^pass +group-0 +Group 0 reaches group 1 alone \[SAS-2\]$' out
    grep -qE '^agrees +no-holder .*\[07-305r2 10.4.3.3; ruling\]$' out
    grep -q '^# check: group-0$' frames
    (($(writes) == 0))
    expect 2 smpzone decode frames # some are malformed on purpose
    says "DISCOVER LIST (20h) response"
}

load_never_activates() {
    expect 0 smpzone check --load
    says "0 failed"
    never_says "needs --load"
    (($(writes) > 100))
    (($(grep -cE '> 40(85|87|89|91)' trace) == 0))
    is_unlocked
}

disrupt_asks_and_puts_a_zoned_shelf_back() {
    expect 0 smpzone apply --yes --save "$domains/shelf.policy.yaml"
    smpzone backup >before
    local count
    count=$(writes)
    expect 1 smpzone check --disrupt
    says "resets one" "not confirmed"
    (($(writes) == count))
    expect 0 smpzone check --disrupt <<<y
    grep -qE '^pass +reset-same-device' out
    expect 0 smpzone check --disrupt --yes
    smpzone backup | cmp before
}

a_kill_at_any_step_leaves_enable_the_zoning_that_disable_kept() {
    topology shelf
    at_every_step disable_check_and_enable
}

disable_check_and_enable() {
    expect 0 smpzone apply --yes --save "$domains/shelf.policy.yaml"
    expect 0 smpzone disable --yes --save
    killable check --disrupt --yes
    expect 0 smpzone enable --yes --strict
    reaches db "${fast[@]}" "$enclosure"
    reaches backup "${bulk[@]}" "$enclosure"
}

json_has_a_line_for_each_rule() {
    expect 1 smpzone check --load --json
    python3 - <<'END'
import json
document = json.load(open("out"))
expander, = document["expanders"]
failed, = [rule for rule in expander["rules"] if rule["verdict"] == "fail"]
assert failed["name"] == "rows-transposed" and "not column" in failed["detail"], failed
assert (failed["basis"], failed["level"], failed["clause"]) == ("required", "load", "SAS-2")
assert sum(expander["counts"].values()) == len(expander["rules"])
assert (expander["revision"], expander["obstacle"], expander["left"]) == ("sas2", "", "")
assert "fails 1 rule" in document["error"]
END
}

it_needs_the_password_to_lock() {
    echo '"open sesame"' >secret
    expect 0 smpzone password --new-password-file secret
    expect 0 smpzone check
    expect 1 smpzone check --load
    says "incomplete" "NO MANAGEMENT ACCESS RIGHTS"
    expect 0 smpzone check --disrupt --yes --password-file secret
    grep -qE '^pass +password-wrong' out
}

# The clock is real, so the check is waiting out a lock's time limit when the signal comes.
a_signal_unlocks() {
    local pid status=0
    env --default-signal=INT smpzone check --load --trace frames >out 2>err &
    pid=$!
    until grep -qs '^# check: load-restarts-timer' frames; do
        kill -0 "$pid"
        sleep 0.05
    done
    kill -INT "$pid"
    wait "$pid" || status=$?
    ((status == 1))
    says interrupted "smpzone: interrupted"
    grep -qE '^pass +left-as-found' out
    is_unlocked
}

it_passes_through_the_driver() {
    expect 0 smpzone check --all --disrupt --yes
    (($(grep -c ' 0 failed' out) == 2))
}

bad_usage_is_refused() {
    expect 2 smpzone check --revision 2005
    says "07-305r2"
    expect 2 smpzone show --disrupt
    expect 1 smpzone check --load --revision 07-305r2
    says "it speaks sas2" "--revision"
    (($(writes) == 0))
}

in_domain by_default_it_only_reads shelf
in_domain load_never_activates shelf --clock=virtual
in_domain disrupt_asks_and_puts_a_zoned_shelf_back shelf --clock=virtual
alone a_kill_at_any_step_leaves_enable_the_zoning_that_disable_kept
in_domain json_has_a_line_for_each_rule shelf --clock=virtual "quirks: [no-transpose]"
in_domain it_needs_the_password_to_lock shelf --clock=virtual
in_domain a_signal_unlocks shelf --clock=real
in_domain it_passes_through_the_driver chain --clock=virtual "quirks: [zero-resid]"
in_domain it_passes_through_the_driver chain --clock=virtual --driver=smartpqi
in_domain it_passes_through_the_driver chain --clock=virtual --hotplug
in_domain bad_usage_is_refused shelf
finish
