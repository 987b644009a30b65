# shellcheck shell=bash
# What the tests of smpzone add to the harness.

# json FILTER VALUE: of the last command's output.
json() {
    [[ $(jq -c "$1" out) == "$2" ]] || die "$1 is $(jq -c "$1" out), not $2"
}

# tells TEXT...: as `says`, but the text may have been folded over lines.
tells() {
    local text
    for text; do
        cat out err | tr -s ' \n' ' ' | grep -F -- "$text" >/dev/null || die "no \"$text\" in: $(cat out err)"
    done
}

sent_no_change() {
    ! grep -q '> 40[89]' trace || die "a changing request was sent: $(grep '> 40[89]' trace)"
}
