# shellcheck shell=bash
# Kills smpzone outright after each of its steps in turn. A step is an activate or a link reset.
#
# smpzone writes a line of its trace before each frame and after it. So a limit on the size of files
# ends it, by SIGXFSZ, at an exact frame, and it sends nothing more: no walking back, and no unlock.

step_line=' > 40(84|85|87|91)' # the activates of every revision, and PHY CONTROL

# at_every_step FUNCTION: runs it in a new domain of ./topology.yaml, once with no kill and then once
# for each step. It calls `killable` once, and must do the same up to there each time.
at_every_step() {
    local step steps
    KILL_AFTER=0 inside --clock=virtual "$1" || die "that was with no kill"
    steps=$(steps_in whole.trace)
    for ((step = 1; step <= steps; step++)); do
        KILL_AFTER=$step inside --clock=virtual "$1" || die "that was with a kill after step $step of $steps"
    done
}

steps_in() {
    grep -cE "$step_line" "$1" || true
}

# killable ARGUMENT...: runs smpzone. It succeeds, or else is killed and its locks expire.
killable() {
    local size
    if ((KILL_AFTER == 0)); then
        expect 0 smpzone "$@" --trace whole.trace
        return
    fi
    size=$(awk -v step_line="$step_line" -v last="$KILL_AFTER" \
        '{ size += length + 1 } $0 ~ step_line && ++steps == last { print size }' whole.trace)
    expect $((128 + $(kill -l XFSZ))) prlimit --core=0 --fsize="$size" smpzone "$@" --trace killed.trace
    (($(steps_in killed.trace) == KILL_AFTER)) || die "the run differs from the one with no kill"
    ctl advance 1000000
}
