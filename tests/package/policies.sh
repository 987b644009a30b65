# shellcheck shell=bash disable=SC2154 # the harness sets $domains
# What apply_policy must do, in either language and however it is linked.

# applies_a_policy PROGRAM
applies_a_policy() {
    topology chain
    APPLY=$1 inside --clock=virtual zone_the_cascade
}

# applies_policies PROGRAM
applies_policies() {
    applies_a_policy "$1"
    APPLY=$1 inside --clock=virtual --hotplug bring_in_a_hidden_shelf
    write_the_enclosure
    APPLY=$1 inside --clock=virtual zone_the_enclosure
    APPLY=$1 inside --clock=virtual --trace trace refuse_a_typo
}

zone_the_cascade() {
    local expander
    expect 0 "$APPLY" "$domains/chain.policy.yaml"
    the_cascade_is_zoned
    for expander in shelf switch; do
        ctl power-cycle $expander
        ctl advance 1000
        the_cascade_is_zoned
    done
}

the_cascade_is_zoned() {
    reaches db 0x500dddd000000{100,101,227}
    reaches backup 0x500dddd000000{102,103,228}
}

bring_in_a_hidden_shelf() {
    local phy
    sed 's/, 0x500eeee000000100: [0-9-]*//' "$domains/chain.policy.yaml" >switch-alone
    for phy in {16..19}; do
        ctl detach switch "$phy"
    done
    ctl advance 1000
    expect 0 "$APPLY" switch-alone
    for phy in {16..19}; do
        ctl attach switch "$phy" sas 0x500eeee000000100
    done
    ctl advance 1000
    reaches db 0x500dddd000000227
    zone_the_cascade
}

# Modules a and b each have an expander for six servers, and two behind it with 51 bays each. The
# policy gives each server 17 bays, alike on both modules.
write_the_enclosure() {
    local module server drawer
    {
        echo hosts:
        for server in {0..5}{a,b}; do
            echo "  - {name: n$server, sas_address: 0x500aaaa0000001$server}"
        done
        echo expanders:
        for module in a b; do
            echo "  - {name: ${module}0, sas_address: 0x500eeee000000${module}00, phys: 49, ports: ["
            for server in {0..5}; do
                echo "      {phys: $(span $((4 * server)) 4), host: n$server$module},"
            done
            echo "      {phys: 24-33, expander: ${module}1, their_phys: 51-60},"
            echo "      {phys: 34-43, expander: ${module}2, their_phys: 51-60}]}"
            for drawer in 1 2; do
                echo "  - {name: $module$drawer, sas_address: 0x500eeee000000$module${drawer}0, phys: 68,"
                echo "     ports: [{phys: 0-50, device: sas, sas_address: 0x500dddd00000$module${drawer}00}]}"
            done
        done
    } >topology.yaml
    {
        echo zones:
        for server in {0..5}; do
            echo "  n$server: {phys: {$(on_both 0 "$(span $((4 * server)) 4)")}, manage: true}"
            echo "  d$server: {phys: {$(on_both $((1 + server / 3)) "$(span $((17 * (server % 3))) 17)")}}"
        done
        echo "allow: [[n0, d0], [n1, d1], [n2, d2], [n3, d3], [n4, d4], [n5, d5]]"
    } >policy
}

# span FIRST COUNT
span() {
    echo "$1-$(($1 + $2 - 1))"
}

# on_both EXPANDER PHYS
on_both() {
    echo "0x500eeee000000a${1}0: $2, 0x500eeee000000b${1}0: $2"
}

zone_the_enclosure() {
    local server module first disks
    expect 0 "$APPLY" policy
    for module in a b; do
        ctl power-cycle ${module}1
        for server in {0..5}; do
            first=$((0x500dddd00000${module}100 + 0x100 * (server / 3) + 17 * (server % 3)))
            mapfile -t disks < <(for i in {0..16}; do printf '%#x\n' $((first + i)); done)
            reaches "n$server$module" "${disks[@]}"
        done
    done
}

# Bay 16 is the first server's on module a, and the second's on b.
refuse_a_typo() {
    sed 's/b10: 0-16/b10: 0-15/; s/b10: 17-33/b10: 16-33/' policy >typo
    expect 1 "$APPLY" typo
    says "[ports-differ]" "nothing was changed"
    ! grep -q '> 40[89]' trace || die "a changing request was sent"
}
