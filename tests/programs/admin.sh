#!/bin/bash
# smpzone disable and password, and its command line.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"

policy=$domains/shelf.policy.yaml

disable_opens_everything_and_can_be_saved() {
    expect 0 smpzone apply --yes --save "$policy"
    expect 0 smpzone disable --yes
    says "gains SAS disk ${fast[0]}" "not saved"
    ctl power-cycle shelf
    prints zone-violation ctl open backup "${fast[0]}"
    expect 0 smpzone disable --yes --save
    ctl power-cycle shelf
    prints accept ctl open backup "${fast[0]}"
}

the_plan_for_disabling_half_a_zpsds_is_true() {
    expect 0 smpzone apply --yes --reset-links "$domains/chain.policy.yaml"
    expect 0 smpzone disable --yes "$dev"
    says "loses SAS disk 0x500dddd000000100"
    reaches db 0x500dddd00000022{7,8}
}

a_password_guards_the_expander_and_appears_nowhere() {
    echo hunter2 >new
    expect 0 smpzone password --save --json --new-password-file new
    says save_unverified
    expect 1 smpzone apply --yes "$policy"
    says "NO MANAGEMENT ACCESS RIGHTS" "--password-file"
    ctl power-cycle shelf
    expect 0 smpzone apply --yes --json --password-file new "$policy"
    never_says ZERO
    expect 0 smpzone password --save --password-file new --new-password-file new
    says "changed and saved"
    smpzone show --json >shown
    smpzone decode trace >decoded
    expect 1 grep -e hunter2 -e 68756e746572 shown decoded trace
    expect 2 smpzone apply --password=hunter2 "$policy"
    never_says hunter2
}

password_files_are_read_as_text_or_as_smp_utils_writes_them() {
    expect 0 smp_conf_zone_man_pass --new-pass='pass #1' "$dev"
    ctl presence shelf on
    smp_rep_zone_man_pass --fpass=quoted "$dev"
    smp_rep_zone_man_pass --phex --fpass=hex "$dev"
    ctl presence shelf off
    printf '\xef\xbb\xbfpass #1\r\n' >windows
    local file
    for file in quoted hex windows; do
        expect 0 smpzone password --password-file $file --new-password-file $file
        expect 0 smp_conf_zone_man_pass --password='pass #1' --new-pass='pass #1' "$dev"
    done
    printf 'x%.0s' {1..33} >long
    expect 2 smpzone password --password-file quoted --new-password-file long
    never_says xxx
    expect 2 smpzone password --password-file quoted --new-password-file /dev/null
    expect 1 smpzone password --password-file quoted --new-password-file <(echo -1)
    says "needs physical presence"
    expect 2 smpzone password --password-file quoted
}

a_wrong_password_on_one_expander_changes_none() {
    expect 0 smp_conf_zone_man_pass --new-pass=other /dev/bsg/expander-0:1
    expect 1 smpzone password --new-password-file <(echo new) "$dev" expander-0:1
    expect 0 smp_zone_lock "$dev"
}

# on_a_terminal COMMAND ANSWER...: types each answer once its prompt has appeared.
on_a_terminal() {
    local command=$1 prompts=0 answer
    : >screen
    for answer in "${@:2}"; do
        prompts=$((prompts + 1))
        until (($(grep -ci 'password\( again\)\?: ' screen) >= prompts)); do sleep 0.02; done
        echo "$answer"
    done | script -qefc "$command" screen >/dev/null
}

a_terminal_is_prompted_without_echo() {
    on_a_terminal "smpzone password" sesame sesame
    expect 1 grep sesame screen
    on_a_terminal "smpzone apply --yes '$policy'" sesame
    prints zone-violation ctl open backup "${fast[0]}"
}

bad_usage_is_status_2() {
    expect 2 smpzone
    expect 2 smpzone frobnicate
    expect 2 smpzone plan
    expect 2 smpzone list extra
    expect 2 smpzone show --save
    says "show does not take --save"
    expect 2 smpzone apply --permf
    expect 2 smpzone apply -z
    expect 2 smpzone apply --permf a --permf b
    expect 0 smpzone --version
}

help_man_page_and_completion_know_every_command_and_option() {
    local word
    expect 0 smpzone apply --help
    MANWIDTH=200 man --warnings -l "$root/examples/smpzone/smpzone.8" >manual 2>err
    [[ ! -s err ]]
    # shellcheck source=examples/smpzone/smpzone.bash
    . "$root/examples/smpzone/smpzone.bash"
    COMP_WORDS=(smpzone "") COMP_CWORD=1
    _smpzone
    printf '%s\n' "${COMPREPLY[@]}" >completions
    for word in "${COMPREPLY[@]}"; do
        COMP_WORDS=(smpzone "$word" --) COMP_CWORD=2
        _smpzone
        printf '%s\n' "${COMPREPLY[@]}" >>completions
    done
    grep -oE '^  (--)?[a-z-]+' out >words
    (($(wc -l <words) >= 21))
    while read -r word; do
        grep -qw -- "$word" manual || die "$word is not in the man page"
        grep -qx -- "$word" completions || die "$word is not completed"
    done <words
}

in_domain disable_opens_everything_and_can_be_saved shelf
in_domain the_plan_for_disabling_half_a_zpsds_is_true chain
in_domain a_password_guards_the_expander_and_appears_nowhere shelf "quirks: [duplicate-requests]"
in_domain password_files_are_read_as_text_or_as_smp_utils_writes_them shelf
in_domain a_wrong_password_on_one_expander_changes_none chain
in_domain a_terminal_is_prompted_without_echo shelf
alone bad_usage_is_status_2
alone help_man_page_and_completion_know_every_command_and_option
finish
