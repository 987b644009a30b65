/* What a plan is warned of, and refused for. */
#include "made_up.h"

#include "common/memory.h"
#include "domain/plan/guards.h"
#include "domain/survey/this_host.h"

#include <stdlib.h>

#define TYPO \
    HOSTS "  x: {phys: {0xa000: 4-5, 0xb000: 4}}\n  y: {phys: {0xa000: 6, 0xb000: 5-6}}\n" PAIRS

static void assert_hazard(const struct trial *trial, const char *text)
{
    const struct smpzone_warning *warning = warning_with(trial, text);

    assert_true(warning != NULL && warning->hazard != NULL);
}

static void forget_bays(struct survey *survey, bool names, bool slots)
{
    for (size_t i = 0; i < survey->count * SMPZONE_PHYS_MAX; i++) {
        struct smpzone_bay *bay =
            &survey->expanders[i / SMPZONE_PHYS_MAX]->bays[i % SMPZONE_PHYS_MAX];

        bay->attached_device_name = names ? 0 : bay->attached_device_name;
        bay->has_slot = bay->has_slot && !slots;
    }
}

TEST(ports_are_paired_by_name_or_by_slot_or_failing_both_by_place)
{
    for (unsigned forgotten = 0; forgotten < 4; forgotten++) {
        struct trial trial = {0};

        add_module(&trial.survey, MODULE_A, ENCLOSURE);
        add_module(&trial.survey, MODULE_B, ENCLOSURE);
        forget_bays(&trial.survey, (forgotten & 1) != 0, (forgotten & 2) != 0);
        assert_true(try_policy(&trial, TYPO));
        assert_hazard(&trial, "go to different zones: x on phy 5 of expander 0x000000000000a000, "
                              "but y on phy 5 of expander 0x000000000000b000");
        assert_int_equal(warnings_count_hazards(&trial.warnings), 1);
        assert_int_equal(warning_with(&trial, "paired by their places") != NULL, forgotten == 3);
        trial_free(&trial);
    }
}

TEST(two_shelves_that_only_look_alike_are_not_paired)
{
    for (unsigned forgotten = 0; forgotten < 3; forgotten++) {
        struct trial trial = {0};

        add_module(&trial.survey, MODULE_A, ENCLOSURE);
        add_module(&trial.survey, MODULE_B, 0xF000);
        forget_bays(&trial.survey, forgotten == 1, forgotten == 2);
        assert_true(try_policy(&trial, TYPO));
        assert_int_equal(warnings_count_hazards(&trial.warnings), 0);
        trial_free(&trial);
    }
}

/* Module B is in another domain, and is only read. */
static struct survey *add_other_module(struct trial *trial)
{
    struct survey *elsewhere = trial->survey.elsewhere = allocate(1, sizeof *elsewhere);

    add_module(elsewhere, MODULE_B, ENCLOSURE);
    elsewhere->chosen = 0;
    seal(elsewhere);
    return elsewhere;
}

TEST(a_module_that_is_left_out_must_be_zoned_alike_already)
{
    struct trial trial = {0};

    add_module(&trial.survey, MODULE_A, ENCLOSURE);
    struct survey *elsewhere = add_other_module(&trial);
    assert_true(try_policy(&trial, SPLIT));
    assert_hazard(&trial, "the disks in bays 0-15 stay open to every host");

    take_effect(&trial);
    elsewhere->wanted[0] = elsewhere->expanders[0]->snapshot.current = trial.survey.wanted[0];
    assert_true(try_policy(&trial, SPLIT));
    assert_int_equal(warnings_count_hazards(&trial.warnings), 0);

    assert_true(try_policy(&trial, HOSTS "  x: {slots: 0-6}\n  y: {slots: 7-15}\n" PAIRS));
    assert_hazard(&trial, "the disk in bay 7 go to different zones");
    assert_true(
        try_policy(&trial, HOSTS "  x: {slots: 0-7}\n  y: {slots: 8-15}\nallow: [[one, x]]"));
    assert_hazard(&trial, "the disks in bays 8-15 go to zones with different permissions");
    assert_true(try_policy(&trial, HOSTS "  x: {slots: 0-7}\n  y: {slots: 8-15}\n"));
    assert_hazard(&trial, "bays 0-7 go to zones with different permissions: x on");
    assert_hazard(&trial, "bays 8-15 go to zones with different permissions: y on");
    trial_free(&trial);
}

TEST(a_sata_disk_may_have_one_host)
{
    struct trial trial = {0};

    add_module(&trial.survey, MODULE_A, ENCLOSURE)
        ->snapshot.links[FIRST_BAY_PHY + 9]
        .attached_target = SMPZONE_PROTOCOL_SATA;
    assert_true(
        try_policy(&trial, LONE_HOSTS "  x: {slots: 0-9}\n  y: {slots: 8, overlap: true}\n" PAIRS));
    assert_int_equal(warnings_count_hazards(&trial.warnings), 0);
    assert_true(try_policy(&trial, LONE_HOSTS
                           "  x: {slots: 0-9}\n  y: {slots: 8-9, overlap: true}\n" PAIRS));
    assert_hazard(&trial, "several hosts share the SATA disk at bay 9;");
    trial_free(&trial);
}

static void add_path(struct trial *trial, const char *name, uint64_t module, unsigned bay,
                     const char *multipath)
{
    struct local_disks *disks = &trial->survey.disks;

    disks->all = grow(disks->all, disks->count, sizeof *disks->all);
    struct local_disk *disk = &disks->all[disks->count++];
    *disk = (struct local_disk){
        .use = "in use", .sas_address = module + 0x100 + bay, .way = {module}, .depth = 1};
    snprintf(disk->name, sizeof disk->name, "%s", name);
    snprintf(disk->multipath, sizeof disk->multipath, "%s", multipath);
}

TEST(losing_a_disk_in_use_is_a_hazard_unless_multipath_has_a_path_that_works)
{
    struct trial trial = {0};

    add_module(&trial.survey, MODULE_A, ENCLOSURE);
    struct survey *elsewhere = add_other_module(&trial);
    add_path(&trial, "sda", MODULE_A, 0, "");
    add_path(&trial, "sdb", MODULE_A, 8, "");
    add_path(&trial, "sdc", MODULE_A, 9, "dm-0");
    add_path(&trial, "sdd", MODULE_B, 9, "dm-0");
    assert_true(try_policy(&trial, SPLIT));
    assert_null(warning_with(&trial, "/dev/sda"));
    assert_hazard(&trial, "would lose /dev/sdb, which is in use");
    assert_false(
        warning_with(&trial, "the path /dev/sdc, which is in use; /dev/sdd remains")->hazard !=
        NULL);

    elsewhere->wanted[0] = elsewhere->expanders[0]->snapshot.current = trial.survey.wanted[0];
    assert_true(try_policy(&trial, SPLIT));
    assert_hazard(&trial, "would lose /dev/sdc, which is in use; no other path remains");
    trial_free(&trial);
}

TEST(a_path_behind_an_expander_that_cannot_be_read_is_not_seen_to_work)
{
    struct trial trial = {0};

    add_module(&trial.survey, MODULE_A, ENCLOSURE)->snapshot.links[20] = (struct smpzone_phy_link){
        .attached_sas_address = 0xC000, .attached_device_type = SMPZONE_DEVICE_EXPANDER};
    add_path(&trial, "sda", 0xC000, 0, "dm-0");
    add_path(&trial, "sdb", MODULE_A, 0, "dm-0");
    trial.survey.disks.all[0].way[0] = MODULE_A;
    trial.survey.disks.all[0].way[trial.survey.disks.all[0].depth++] = 0xC000;
    assert_true(try_policy(&trial, HOSTS "  x: {phys: 20}\n  y: {slots: 0}\n" PAIRS));
    assert_hazard(&trial, "would lose /dev/sdb, which is in use; no other path remains");
    trial_free(&trial);
}

TEST(a_disk_behind_an_expander_that_cannot_be_read_is_lost_with_it)
{
    struct trial trial = {0};

    add_module(&trial.survey, MODULE_A, ENCLOSURE)->snapshot.links[20] = (struct smpzone_phy_link){
        .attached_sas_address = 0xC000, .attached_device_type = SMPZONE_DEVICE_EXPANDER};
    add_path(&trial, "sda", 0xC000, 0, "");
    add_path(&trial, "sdb", 0xC000, 1, "");
    trial.survey.disks.all[0].way[0] = MODULE_A;
    trial.survey.disks.all[0].way[trial.survey.disks.all[0].depth++] = 0xC000;
    trial.survey.disks.all[1].depth = 0;
    trial.survey.disks.all[1].way_unknown = true;
    assert_true(try_policy(&trial, HOSTS "  x: {phys: 20}\n  y: {slots: 0}\n" PAIRS));
    assert_null(warning_with(&trial, "/dev/sd"));
    assert_true(try_policy(&trial, HOSTS "  y: {phys: 20}\n  x: {slots: 0}\n" PAIRS));
    assert_hazard(&trial, "would lose /dev/sda");
    assert_hazard(&trial, "may lose /dev/sdb");
    trial_free(&trial);
}

TEST(a_host_of_unknown_address_may_be_any_and_gets_no_false_advice)
{
    struct trial trial = {0};
    struct consent consent = {0};
    const uint64_t given[] = {0xA001, 0xA002, 0xA003};

    add_module(&trial.survey, MODULE_A, ENCLOSURE)->node.host_address = 0x9FFD;
    assert_true(try_policy(&trial, SPLIT));
    assert_non_null(
        warning_with(&trial, "its driver gives 0x0000000000009ffd, which is not seen attached"));
    assert_false(guards_pass(&trial.plan, &consent, &trial.problem));
    assert_has(trial.problem.text, "--host-address");
    assert_null(strstr(trial.problem.text, "manage: true"));

    assert_true(settle_host_addresses(&trial.survey, &given[0], 1, &trial.problem) &&
                try_policy(&trial, SPLIT));
    assert_true(guards_pass(&trial.plan, &consent, &trial.problem));
    assert_true(settle_host_addresses(&trial.survey, &given[1], 1, &trial.problem) &&
                try_policy(&trial, SPLIT));
    assert_false(guards_pass(&trial.plan, &consent, &trial.problem));
    assert_has(trial.problem.text, "manage: true");
    assert_false(settle_host_addresses(&trial.survey, &given[2], 1, &trial.problem));
    trial_free(&trial);
}

TEST(two_ports_on_one_expander_are_paired_too)
{
    struct trial trial = {0};
    struct expander_info *expander = add_module(&trial.survey, MODULE_A, ENCLOSURE);

    expander->bays[FIRST_BAY_PHY + 1] = expander->bays[FIRST_BAY_PHY];
    assert_true(try_policy(&trial, LONE_HOSTS "  x: {slots: 0}\n  y: {slots: 2}\n" PAIRS));
    assert_int_equal(warnings_count_hazards(&trial.warnings), 0);
    assert_true(try_policy(&trial, LONE_HOSTS "  x: {phys: 4}\n  y: {phys: 5}\n" PAIRS));
    assert_hazard(&trial, "the two ports of the disk in bay 0 go to different zones");
    assert_int_equal(warnings_count_hazards(&trial.warnings), 1);
    trial_free(&trial);
}

TEST(a_host_that_is_saved_in_group_1_stays_so_and_a_link_does_not)
{
    const struct smpzone_phy_info open = {.zone_group = SMPZONE_GROUP_OPEN,
                                          .requested_inside_zpsds = true};
    struct trial trial = {0};
    struct smpzone_snapshot *snapshot = &add_module(&trial.survey, MODULE_A, ENCLOSURE)->snapshot;

    snapshot->links[20].attached_device_type = SMPZONE_DEVICE_EXPANDER;
    snapshot->current.phys[0] = snapshot->saved.phys[0] = open;
    snapshot->current.phys[20] = snapshot->saved.phys[20] = open;
    seal(&trial.survey);
    survey_save_wanted(&trial.survey);
    assert_int_equal(trial.survey.wanted_saved[0].phys[0].zone_group, SMPZONE_GROUP_OPEN);
    assert_int_equal(trial.survey.wanted_saved[0].phys[20].zone_group, SMPZONE_GROUP_ISOLATED);
    trial_free(&trial);
}
