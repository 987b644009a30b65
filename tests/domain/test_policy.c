/* From a policy's keys to who reaches which bay. */
#include "made_up.h"

#include "common/memory.h"
#include "domain/policy/naming.h"

#include <stdlib.h>

/* The bays that a host would reach through one module, as bits. */
static unsigned bays_of(const struct trial *trial, uint64_t host, size_t member)
{
    unsigned bays = 0;

    for (unsigned bay = 0; bay < BAYS; bay++) {
        bays |= will_reach(trial, host, member, (uint8_t)(FIRST_BAY_PHY + bay)) ? 1U << bay : 0;
    }
    return bays;
}

static void assert_refused(struct trial *trial, const char *policy, const char *message)
{
    assert_false(try_policy(trial, policy));
    assert_has(trial->problem.text, message);
}

TEST(slots_zone_both_modules_even_where_they_are_wired_differently)
{
    struct trial trial = {0};

    add_module(&trial.survey, MODULE_A, ENCLOSURE);
    struct expander_info *b = add_module(&trial.survey, MODULE_B, ENCLOSURE);
    for (uint8_t bay = 0; bay < BAYS; bay++) {
        b->bays[FIRST_BAY_PHY + bay] =
            trial.survey.expanders[0]->bays[FIRST_BAY_PHY + BAYS - 1 - bay];
    }
    assert_true(try_policy(&trial, HOSTS "  x: {slots: 0-3}\n  y: {slots: [4, 6-7]}\n" PAIRS));
    assert_int_equal(bays_of(&trial, 0xA001, 0), 0x000F);
    assert_int_equal(bays_of(&trial, 0xB001, 1), 0xF000);
    assert_int_equal(bays_of(&trial, 0xA002, 0), 0x00D0);
    assert_int_equal(bays_of(&trial, 0xB002, 1), 0x0B00);
    assert_int_equal(warnings_count_hazards(&trial.warnings), 0);
    assert_refused(&trial, HOSTS "  x: {slots: 14-17}",
                   "policy:4: no expander being configured has slots 16-17");
    assert_refused(&trial, HOSTS "  x: {slots: 3-1}", "is not a list of slots");
    trial_free(&trial);
}

TEST(a_slot_that_two_enclosures_have_must_say_whose_it_is)
{
    struct trial trial = {0};

    add_module(&trial.survey, MODULE_A, ENCLOSURE);
    add_module(&trial.survey, MODULE_B, 0xF000);
    assert_refused(&trial, HOSTS "  x: {slots: 2}", "both have a slot 2");
    assert_refused(&trial, HOSTS "  x: {slots: {0xd000: 2}}",
                   "is in the enclosure 0x000000000000d000");
    assert_true(try_policy(
        &trial, HOSTS "  x: {slots: {0xe000: 0, 0xf000: 1}}\n  y: {slots: {0xf000: 0}}\n" PAIRS));
    assert_int_equal(bays_of(&trial, 0xA001, 0), 1);
    assert_int_equal(bays_of(&trial, 0xB001, 1), 2);
    assert_int_equal(bays_of(&trial, 0xA002, 0), 0);
    assert_int_equal(warnings_count_hazards(&trial.warnings), 0);
    trial_free(&trial);
}

TEST(modules_that_share_disks_are_one_enclosure_whatever_they_call_it)
{
    struct trial trial = {0};

    add_module(&trial.survey, MODULE_A, ENCLOSURE);
    add_module(&trial.survey, MODULE_B, ENCLOSURE)->snapshot.general.enclosure_logical_identifier =
        0;
    assert_true(try_policy(&trial, HOSTS "  x: {slots: 0}\n  y: {slots: {0xe000: 1}}\n" PAIRS));
    assert_int_equal(bays_of(&trial, 0xB001, 1), 1);
    assert_int_equal(bays_of(&trial, 0xB002, 1), 2);
    trial_free(&trial);
}

/* A module that puts every phy in slot 0, and a kernel that numbers its first disks from 10. */
static void add_module_without_slots(struct trial *trial, size_t numbered)
{
    struct expander_info *expander = add_module(&trial->survey, MODULE_A, ENCLOSURE);

    for (size_t phy = 0; phy < SMPZONE_PHYS_MAX; phy++) {
        expander->bays[phy] = (struct smpzone_bay){.has_slot = true};
    }
    trial->survey.disks =
        (struct local_disks){allocate(numbered, sizeof(struct local_disk)), numbered};
    for (size_t i = 0; i < numbered; i++) {
        trial->survey.disks.all[i] = (struct local_disk){
            .sas_address = MODULE_A + 0x100 + i, .bay = (uint8_t)(10 + i), .has_bay = true};
    }
}

TEST(the_kernels_bays_stand_in_for_slot_numbers_as_far_as_they_go)
{
    struct trial trial = {0};

    add_module_without_slots(&trial, BAYS);
    assert_true(try_policy(&trial, HOSTS "  x: {slots: 10-11}\n  y: {slots: 25-27}\n" PAIRS));
    assert_int_equal(bays_of(&trial, 0xA001, 0), 0x0003);
    assert_int_equal(bays_of(&trial, 0xA002, 0), 0x8000);
    assert_non_null(warning_with(&trial, "slots 26-27 of the zone \"y\" hold no disk"));
    trial_free(&trial);

    add_module_without_slots(&trial, 8); /* zoning hides the rest from this host */
    assert_refused(&trial, HOSTS "  x: {slots: 10-20}", "cannot find slots 18-20");
    assert_true(try_policy(&trial, HOSTS "  x: {slots: 10-17}"));
    assert_non_null(warning_with(&trial, "no slot number is known for the disks on phys 12-19"));
    trial_free(&trial);

    add_module_without_slots(&trial, 0);
    assert_refused(&trial, HOSTS "  x: {slots: 0}", "reports no slot numbers");
    trial_free(&trial);
}

TEST(only_an_optional_zone_does_without_a_device)
{
    struct trial trial = {0};

    add_module(&trial.survey, MODULE_A, ENCLOSURE);
    assert_refused(&trial, "zones: {one: {devices: [0xa001, 0xb001]}}",
                   "0x000000000000b001 is not attached");
    assert_true(try_policy(&trial, HOSTS "  x: {slots: 0}\n  y: {slots: 1}\n" PAIRS));
    assert_false(
        warning_with(&trial, "0x000000000000b001 of the zone \"one\" is not attached")->hazard !=
        NULL);
    assert_int_equal(bays_of(&trial, 0xA001, 0), 1);
    trial_free(&trial);
}

TEST(members_of_overlapping_zones_get_the_rights_of_all_and_give_none_away)
{
    struct trial trial = {0};

    add_module(&trial.survey, MODULE_A, ENCLOSURE);
    assert_true(try_policy(&trial, HOSTS "  x: {slots: 0-3}\n  y: {slots: 2-5, overlap: true}\n  "
                                         "all: {phys: 0-3, overlap: true}\n  z: {slots: 8}\n"
                                         "allow: [[one, x], [two, y], [all, z]]"));
    assert_int_equal(bays_of(&trial, 0xA001, 0), 0x010F);
    assert_int_equal(bays_of(&trial, 0xA002, 0), 0x013C);
    assert_null(trial.plan.loses_rights);
    assert_string_equal(trial.plan.names[SMPZONE_MOMENT_AFTER]
                            .of[trial.survey.wanted[0].phys[FIRST_BAY_PHY + 2].zone_group]
                            .text,
                        "x+y");
    assert_refused(&trial, HOSTS "  x: {slots: 0}\n  y: {slots: 0, overlap: true}\n  z: {slots: 0}",
                   "in two zones: \"x\" and \"z\"");
    assert_refused(&trial, HOSTS "  x: {slots: 0, group: 1}\n  y: {slots: 0, overlap: true}",
                   "a fixed group cannot overlap");
    assert_refused(&trial, HOSTS "  x: {phys: 0, overlap: true}", "splits a wide port");
    trial_free(&trial);
}

TEST(fixed_groups_and_each_right_can_be_asked_for)
{
    struct trial trial = {0};

    add_module(&trial.survey, MODULE_A, ENCLOSURE);
    assert_true(try_policy(&trial,
                           "zones:\n  a: {phys: 0-1, group: 8, manage: true, broadcast: false}\n  "
                           "b: {phys: 2-3, group: 1}\n"
                           "  c: {phys: 4, group: 2}\n  d: {phys: 5, group: 9, broadcast: true}"));
    const struct smpzone_table *table = &trial.survey.wanted[0].table;
    assert_true(smpzone_table_allows(table, 8, 2) && !smpzone_table_allows(table, 8, 3));
    assert_true(smpzone_table_allows(table, 9, 3) && !smpzone_table_allows(table, 9, 2));
    assert_int_equal(bays_of(&trial, 0xA001, 0), 1);
    assert_int_equal(bays_of(&trial, 0xA002, 0), 0xFFFF);
    assert_refused(&trial, "zones: {a: {phys: 4, group: 0, manage: true}}",
                   "can be given no rights");
    assert_refused(&trial, "zones: {a: {phys: 4, group: 0}}\nallow: [[a, a]]", "can be in no pair");
    assert_refused(&trial, "zones: {a: {phys: 4, group: 4}}", "group must be");
    trial_free(&trial);
}

TEST(addresses_are_taken_as_people_paste_them)
{
    static const char *const good[] = {"0x5000c500a1b2c3d4",      "5000C500A1B2C3D4",
                                       "naa.5000c500a1b2c3d4",    "NAA.5000C500A1B2C3D4",
                                       "50:00:c5:00:a1:b2:c3:d4", "5000:c500:a1b2:c3d4",
                                       "5000c50-0-a1b2-c3d4",     "5000C500_A1B2C3D4h",
                                       "5000c500 a1b2c3d4",       " 0x5000c500a1b2c3d4 "};
    static const char *const bad[] = {"",
                                      "0x",
                                      "5000c500a1b2c3d",
                                      "5000c500a1b2c3d40",
                                      "0x15000c500a1b2c3d4",
                                      "50:0:c5:00:a1:b2:c3:d4",
                                      "50::00:c5:00:a1:b2:c3:d4",
                                      "5000c500a1b2c3d4:",
                                      "0x50:00",
                                      "naa.5000",
                                      "expander-0:0"};
    uint64_t address = 0;

    for (size_t i = 0; i < COUNT(good); i++) {
        assert_true(parse_address(good[i], &address));
        assert_int_equal(address, 0x5000C500A1B2C3D4U);
    }
    for (size_t i = 0; i < COUNT(bad); i++) {
        assert_false(parse_address(bad[i], &address));
    }
}

TEST(two_mappings_swap_a_pair)
{
    struct address_map map = {0};
    struct problem problem;

    assert_true(address_map_add(&map, 0xa, 0xb, &problem) &&
                address_map_add(&map, 0xb, 0xa, &problem));
    assert_int_equal(address_map_apply(&map, 0xA), 0xB);
    assert_int_equal(address_map_apply(&map, 0xB), 0xA);
    assert_int_equal(address_map_apply(&map, 0xC), 0xC);
    assert_false(address_map_add(&map, 0xa, 0xc, &problem));
    free(map.all);
}

TEST(a_group_is_named_for_its_members_and_not_for_its_place_in_the_file)
{
    struct trial trial = {0};
    struct group_names names;

    add_module(&trial.survey, MODULE_A, ENCLOSURE);
    assert_true(
        try_policy(&trial, "zones: {x: {slots: 0-3, group: 20}, y: {slots: 4-7, group: 30}}"));
    take_effect(&trial);
    assert_true(try_policy(&trial, "zones: {q: {slots: 3-7}, p: {slots: 0-2}}"));
    name_groups(&trial.survey, SMPZONE_MOMENT_BEFORE, &names);
    name_groups_by_policy(trial.policy, &trial.survey, &names);
    assert_string_equal(names.of[20].text, "p");
    assert_string_equal(names.of[30].text, "q");
    trial_free(&trial);
}

TEST(expanders_that_each_number_their_own_bays_are_not_one_enclosure)
{
    struct trial trial = {0};

    add_module(&trial.survey, MODULE_A, ENCLOSURE);
    add_module(&trial.survey, MODULE_B, 0xF000)->snapshot.general.enclosure_logical_identifier =
        ENCLOSURE;
    assert_refused(&trial, HOSTS "  x: {slots: 2}",
                   "0x000000000000a000 and 0x000000000000b000 both have a slot 2");
    assert_true(
        try_policy(&trial, HOSTS "  x: {slots: {0xa000: 0}}\n  y: {slots: {0xb000: 0}}\n" PAIRS));
    assert_int_equal(bays_of(&trial, 0xA001, 0), 1);
    assert_int_equal(bays_of(&trial, 0xB001, 1), 0);
    trial_free(&trial);
}

TEST(a_driver_that_puts_every_disk_in_one_bay_is_not_believed)
{
    struct trial trial = {0};

    add_module_without_slots(&trial, BAYS);
    for (size_t i = 0; i < BAYS; i++) {
        trial.survey.disks.all[i].bay = 0;
    }
    assert_refused(&trial, HOSTS "  x: {slots: 0}", "reports no slot numbers");
    trial_free(&trial);
}
