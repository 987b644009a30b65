#!/bin/bash
# What smpzone says is true, is said once, and is in the words that the operator used.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"
# shellcheck source=tests/programs/shared.sh
. "${0%/*}/shared.sh"

# The complaint about line 3 comes after the frame of line 1 only if that was not kept to the end.
decode_writes_each_frame_as_it_goes_and_ends_with_any_error() {
    printf '%s\n' 40c00000 40c10000 zz >frames
    expect 2 bash -c 'smpzone decode --json frames 2>&1'
    [[ $(grep -m1 -e '"line": 1' -e '^smpzone: frames:3: ' out) == *'"line": 1'* ]]
    grep -q '^smpzone: frames:3: ' out
    expect 2 smpzone decode --json frames
    json '[keys_unsorted, [.frames[] | .function_code // .line], .error]' \
        '[["warnings","hazards","frames","error"],[192,193,3],"1 line could not be decoded"]'
    expect 0 smpzone decode --json /dev/null
    json . '{"warnings":[],"hazards":[],"frames":[]}'
    expect 2 smpzone decode --json <(printf '40c00000\n\0\n')
    json '[.frames, (.error | test(":2: this is not UTF-8"))]' '[null,true]'
    expect 1 bash -c 'yes 40c00000 | head -n 1000 | smpzone decode --json >/dev/full'
    says "cannot write to standard output"
}

virtual=--clock=virtual
alone decode_writes_each_frame_as_it_goes_and_ends_with_any_error
finish
