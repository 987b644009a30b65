#!/bin/bash
# Extras: smp_utils' own example files, in $FIELD, and what a real expander reported after them.
# shellcheck source=tests/support/harness.sh
. "${0%/*}/../support/harness.sh"

# The cabling that pconf_2i2t.txt assumes.
write_topology() {
    cat >topology.yaml <<'END'
hosts: [{name: first, sas_address: 0xa}, {name: second, sas_address: 0xb}]
expanders:
  - name: jbod
    sas_address: 0x100
    phys: 37
    ports:
      - {phys: 0-3, host: first}
      - {phys: 20-23, host: second}
      - {phys: 4-11, device: sas, sas_address: 0x5000000000000004}
END
}

matches_the_real_expander() {
    expect 0 smp_rep_zone_perm_tbl "$dev"
    diff <(grep -v 'change count' out) <(grep -v 'change count' "$FIELD/rep_permf_8i9i.txt")
    reaches first 0x5000000000000005
    reaches second 0x5000000000000007
}

zone_with_smp_utils() {
    expect 0 smp_zone_lock "$dev"
    expect 0 smp_conf_zone_perm_tbl --save=3 --deduce --permf="$FIELD/permf_8i9i.txt" "$dev"
    expect 0 smp_conf_zone_phy_info --save=3 --pconf="$FIELD/pconf_2i2t.txt" "$dev"
    expect 0 smp_ena_dis_zoning --save=3 "$dev"
    expect 0 smp_zone_activate "$dev"
    expect 0 smp_zone_unlock "$dev"
    matches_the_real_expander
}

zone_with_smpzone() {
    local file
    expect 0 smpzone apply --yes --permf "$FIELD/permf_8i9i.txt" --pconf "$FIELD/pconf_2i2t.txt"
    matches_the_real_expander
    for file in rep_permf_8i9i rep_nocom_permf_8i9i; do
        expect 0 smpzone plan --permf "$FIELD/$file.txt"
    done
    smpzone export >exported
    expect 0 smpzone plan exported
    expect 3 smpzone plan --permf "$FIELD/def_permf.txt" --pconf "$FIELD/def_pconf.txt"
    expect 3 smpzone plan --permf "$FIELD/permf_t10annex.txt" --pconf "$FIELD/pconf_all10.txt"
}

the_example_files_give_the_rows_of_the_real_expander() {
    write_topology
    inside --state state zone_with_smp_utils
    inside --state state matches_the_real_expander
    inside zone_with_smpzone
}

alone the_example_files_give_the_rows_of_the_real_expander
finish
