# shellcheck shell=bash
# What the tests of smpzone add to the harness.

# json FILTER VALUE: of the last command's output.
json() {
    [[ $(jq -c "$1" out) == "$2" ]] || die "$1 is $(jq -c "$1" out), not $2"
}

sent_no_change() {
    ! grep -q '> 40[89]' trace || die "a changing request was sent: $(grep '> 40[89]' trace)"
}
