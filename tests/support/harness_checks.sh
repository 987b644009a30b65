#!/bin/bash
# The harness's own checks fail when they should.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/harness.sh"

fails() {
    ! ("$@") 2>/dev/null || die "$* passed"
}

a_folded_phrase_is_seen_on_either_stream() {
    local stream
    for stream in 1 2; do
        expect 0 sh -c "printf 'it is not\n    saved\n' >&$stream"
        tells "not saved"
        fails never_says "not saved"
        never_says "is saved"
    done
}

every_argument_is_checked() {
    expect 0 echo one two
    never_says three four
    fails never_says three two
    fails tells one three
    fails says one three
}

never_says_needs_some_commands_output() {
    fails never_says anything
}

alone a_folded_phrase_is_seen_on_either_stream
alone every_argument_is_checked
alone never_says_needs_some_commands_output
finish
