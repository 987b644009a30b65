#!/bin/bash
# The draft revisions in the two programs.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"

# shellcheck source=tests/programs/shared.sh
. "${0%/*}/shared.sh"

without_the_flag_the_tool_suggests_it() {
    expect 1 smpzone show
    tells "draft revision" --revision
    grep -q '< 41000010' trace
}

a_later_expander_is_refused() {
    expect 1 smpzone show --revision 07-305r0
    tells "later revision than --revision 07-305r0"
}

chain_is_split() {
    reaches db 0x500dddd00000010{0,1} 0x500dddd000000227
    reaches backup 0x500dddd00000010{2,3} 0x500dddd000000228
}

every_command_takes_the_revision() {
    local revision policy=$domains/chain.policy.yaml
    revision=--revision=$(sed -n 's/^ *revision: //p; T; q' topology.yaml)
    expect 0 smpzone list "$revision"
    expect 0 smpzone apply --yes --save --reset-links --max-frame 256 "$revision" "$policy"
    chain_is_split
    expect 1 grep -E '[<>] [0-9a-fx]{513}' trace
    ctl power-cycle switch
    ctl power-cycle shelf
    chain_is_split
    expect 0 smpzone plan --save "$revision" "$policy"
    expect 0 smpzone show --all "$revision"
    smpzone backup --all "$revision" >backup.json
    smpzone export --all "$revision" >exported
    echo secret >password
    expect 0 smpzone password --all --save --new-password-file password "$revision"
    expect 0 smpzone disable --all --yes "$revision"
    expect 1 smpzone enable --all --yes "$revision"
    tells --password-file
    expect 0 smpzone restore --yes --reset-links --password-file password backup.json "$revision"
    chain_is_split
    expect 0 smpzone plan exported "$revision"
    expect 0 smpzone unlock --all "$revision"
}

revision_2006_gives_21h_for_a_lock_violation() {
    expect 0 smp_zone_lock "$dev"
    expect 33 smp_zone_lock "$dev_other"
    expect 1 smp_zone_activate "$dev"
    expect 0 smpzone decode --revision 2006 trace
    says "ZONE LOCK VIOLATION"
    expect 0 smpzone decode trace
    says "NO MANAGEMENT ACCESS RIGHTS"
}

decode_shows_only_the_fields_of_the_revision() {
    expect 0 smpzone decode --revision 2006 <<<'40940002 00000001 054a0009'
    says "CONFIGURE PHY ZONE (94h)" "zone address resolved: 1" "zone participating: 1 (yes)"
    never_says zpsds
    never_says save
    expect 0 smpzone decode --revision 07-305r2 <<<'408a0001 00000300'
    says "save: 3"
}

for revision in 07-305r2 07-305r0 2006; do
    in_domain without_the_flag_the_tool_suggests_it shelf "revision: $revision"
    in_domain every_command_takes_the_revision chain "revision: $revision" --clock=virtual
done
in_domain a_later_expander_is_refused shelf
in_domain a_later_expander_is_refused shelf "revision: 07-305r2"
in_domain revision_2006_gives_21h_for_a_lock_violation shelf "revision: 2006"
alone decode_shows_only_the_fields_of_the_revision
finish
