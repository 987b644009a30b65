#!/bin/bash
# The draft revisions in the two programs.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"

the_tool_says_that_it_manages_sas2_only() {
    expect 1 smpzone show
    says "draft revision" sas2
    grep -q '< 41000010' trace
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
    in_domain the_tool_says_that_it_manages_sas2_only shelf "revision: $revision"
done
in_domain revision_2006_gives_21h_for_a_lock_violation shelf "revision: 2006"
alone decode_shows_only_the_fields_of_the_revision
finish
