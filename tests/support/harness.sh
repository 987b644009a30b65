# shellcheck shell=bash
# For tests of the programs. A test file defines functions, lists them with `in_domain` and `alone`,
# and ends with `finish`. Each runs in a new shell and an empty directory, and fails at its first
# failing command. An argument selects the tests whose names contain it.

set -euo pipefail
export LC_ALL=C
self=$(realpath "$0")
root=$(realpath "${BASH_SOURCE[0]%/*}/../..")
selection=${1:-}
passed=0
failed=0

# shellcheck disable=SC2034 # these are for the test files
{
    domains=$root/examples/domains
    dev=/dev/bsg/expander-0:0       # the first expander, from the host "db"
    dev_other=/dev/bsg/expander-1:0 # the same, from "backup"
    fast=(0x500dddd00000000{8,9,a,b})
    bulk=(0x500eeee00000010{c,d,e,f})
    enclosure=0x500eeee00000013d
}

die() {
    echo "FAILED: $*" >&2
    exit 1
}

# expect STATUS COMMAND...: runs it, with its output in ./out and ./err.
expect() {
    local wanted=$1 status=0
    shift
    "$@" >out 2>err || status=$?
    ((status == wanted)) || die "$* exited with $status, not $wanted: $(cat out err)"
}

# Whether the last command's output has the text, on either stream. Any run of blanks and newlines
# matches any other, because the programs fold their lines.
output_has() {
    local stream text
    text=$(printf %s "$1" | tr -s ' \n' ' ')
    for stream in out err; do
        [[ -f $stream ]] || die "no command has left its output in ./$stream"
        [[ $(tr -s ' \n\0' ' ' <$stream) != *"$text"* ]] || return 0
    done
    return 1
}

# says TEXT...: the last command's output has each within one line, blank for blank.
says() {
    local text
    for text; do
        grep -qF -- "$text" out err || die "no \"$text\" in: $(cat out err)"
    done
}

# tells TEXT...: it has each, folded or not.
tells() {
    local text
    for text; do
        output_has "$text" || die "no \"$text\" in: $(cat out err)"
    done
}

# never_says TEXT...: it has none of them, folded or not.
never_says() {
    local text
    for text; do
        ! output_has "$text" || die "\"$text\" is in: $(cat out err)"
    done
}

# prints 'LINE...' COMMAND...: its whole output, with spaces for newlines.
prints() {
    local wanted=$1
    shift
    expect 0 "$@"
    [[ $(paste -sd' ' out) == "$wanted" ]] || die "$* printed \"$(paste -sd' ' out)\", not \"$wanted\""
}

ctl() {
    smpzone-sim ctl "$@"
}

# reaches HOST ADDRESS...: exactly those, in sorted order.
reaches() {
    prints "${*:2}" ctl reach "$1"
}

# topology NAME [KEY...]: writes ./topology.yaml, an example domain with more keys on each expander.
# A NAME with a slash is a file's path.
topology() {
    local key
    if [[ $1 == */* ]]; then cp "$1" topology.yaml; else cp "$domains/$1.yaml" topology.yaml; fi
    for key in "${@:2}"; do
        sed -i "s/^    ports:/    $key\n&/" topology.yaml
    done
}

# inside [OPTION...] FUNCTION: runs a function of the test file in the domain of ./topology.yaml.
inside() {
    smpzone-sim run "${@:1:$#-1}" topology.yaml -- bash "$self" --run "${!#}"
}

launch() {
    local name=$1 directory
    [[ $selection != --* && $name == *$selection* ]] || return 0
    directory=$(mktemp -d)
    if (cd "$directory" && bash "$self" "${@:2}" </dev/null >log 2>&1); then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        echo "--- $name"
        cat "$directory/log"
    fi
    rm -rf "$directory"
}

alone() {
    launch "$1" --run "$1"
}

# in_domain FUNCTION NAME [KEY|--OPTION...]: with a manual clock, and a trace in ./trace. Options are
# those of `smpzone-sim run`, each as one word: --clock=virtual.
in_domain() {
    launch "$*" --in-domain "$@"
}

arguments=("$@")
finish() {
    case $selection in
    --run)
        trap 'echo "FAILED at line $LINENO: $BASH_COMMAND" >&2' ERR
        set -E
        "${arguments[1]}"
        ;;
    --in-domain)
        local word keys=() options=()
        for word in "${arguments[@]:2}"; do
            if [[ $word == --* ]]; then options+=("$word"); else keys+=("$word"); fi
        done
        topology "${keys[@]}"
        inside --clock manual --trace trace "${options[@]}" "${arguments[1]}"
        ;;
    *)
        echo "$passed passed, $failed failed"
        ((failed == 0 && passed != 0))
        ;;
    esac
}
