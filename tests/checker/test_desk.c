#include "desk.h"

#include <stdio.h>

#define STEPS_MAX 32U

struct desk desk;

struct values {
    struct smpzone_zoning zoning;
    bool is_given; /* by the test */
};

static struct {
    struct {
        uint8_t last_stage;
        struct smpzone_zoning current[STAGES]; /* the first is unused */
        struct values saved[STAGES];
        struct values wanted;
        struct values wanted_saved;
    } of[MEMBERS];
    struct smpzone_plan_step steps[STEPS_MAX];
    size_t step_count;
    size_t round;
    bool awaits_saves;
} script;

static char told[1024];

void allow(struct smpzone_zoning *zoning, unsigned a, unsigned b)
{
    assert_ok(smpzone_table_set_pair(&zoning->table, a, b, true));
}

void deny(struct smpzone_zoning *zoning, unsigned a, unsigned b)
{
    assert_ok(smpzone_table_set_pair(&zoning->table, a, b, false));
}

void set_link(struct smpzone_zoning *zoning, unsigned first_phy, uint8_t group,
              enum request request)
{
    zoning->phys[first_phy] = zoning->phys[first_phy + 1] =
        (struct smpzone_phy_info){.zone_group = group,
                                  .requested_inside_zpsds = request != DOES_NOT_ASK,
                                  .inside_zpsds_persistent = request == ASKS};
}

struct smpzone_zoning *old(size_t member)
{
    return &desk.before[member].current;
}

struct smpzone_phy_link *link_at(size_t member, unsigned phy)
{
    return &desk.before[member].links[phy];
}

static struct smpzone_phy_link *plug(size_t member, unsigned phy, uint8_t group)
{
    old(member)->phys[phy].zone_group = group;
    *link_at(member, phy) =
        (struct smpzone_phy_link){.attached_sas_address = desk.before[member].sas_address + 1 + phy,
                                  .attached_device_type = SMPZONE_DEVICE_END};
    return link_at(member, phy);
}

void plug_host(size_t member, unsigned phy, uint8_t group)
{
    plug(member, phy, group)->attached_initiator = SMPZONE_PROTOCOL_SSP;
}

void plug_disk(size_t member, unsigned phy, uint8_t group)
{
    plug(member, phy, group)->attached_target = SMPZONE_PROTOCOL_SSP;
}

void plug_stranger(size_t member, unsigned phy, uint8_t group)
{
    plug(member, phy, group)->attached_device_type = SMPZONE_DEVICE_EXPANDER;
}

void unplug(size_t member, unsigned phy)
{
    *link_at(member, phy) = (struct smpzone_phy_link){0};
}

void move_host_to(size_t member)
{
    unplug(HEAD, HOST);
    plug_host(member, HOST, HOSTS_A);
}

static struct smpzone_phy_link link_to(size_t member, unsigned phy, uint8_t routing)
{
    return (struct smpzone_phy_link){.attached_sas_address = desk.before[member].sas_address,
                                     .attached_device_type = SMPZONE_DEVICE_EXPANDER,
                                     .attached_phy_identifier = (uint8_t)phy,
                                     .attached_initiator = SMPZONE_PROTOCOL_SMP,
                                     .attached_target = SMPZONE_PROTOCOL_SMP,
                                     .routing_attribute = routing};
}

void cable(size_t parent, unsigned parents_phy, size_t child, unsigned childs_phy)
{
    *link_at(parent, parents_phy) = link_to(child, childs_phy, SMPZONE_ROUTING_TABLE);
    *link_at(child, childs_phy) = link_to(parent, parents_phy, SMPZONE_ROUTING_SUBTRACTIVE);
}

static void tell(void *context, const struct smpzone_finding *finding)
{
    static const char *const kinds[] = {[SMPZONE_FINDING_LEAK] = "leak",
                                        [SMPZONE_FINDING_RIGHTS_GAINED] = "rights-gained",
                                        [SMPZONE_FINDING_LOSS] = "loss",
                                        [SMPZONE_FINDING_RIGHTS_LOST] = "rights-lost",
                                        [SMPZONE_FINDING_UNCHECKED] = "unchecked"};
    static const char *const triggers[] = {"", " if reset", " if restart"};
    char *text = context;
    size_t length = strlen(text);

    snprintf(&text[length], sizeof told - length, "%s%s %zu.%u>%zu.%u step %zu%s%s",
             length != 0 ? "; " : "", kinds[finding->kind], finding->host.member, finding->host.phy,
             finding->target.member, finding->target.phy, finding->step,
             finding->lasts ? " lasts" : "", triggers[finding->trigger]);
}

void start_apart(size_t count)
{
    memset(&desk, 0, sizeof desk);
    memset(&script, 0, sizeof script);
    desk.count = count;
    desk.options = (struct smpzone_apply_options){.finding = tell, .context = told};
    for (size_t i = 0; i < count; i++) {
        desk.before[i].sas_address = 0x1000U * (i + 1);
        desk.before[i].general.number_of_phys = DISK_B + 1;
        desk.before[i].general.saving_supported = SMPZONE_SETTING_ALL;
        desk.members[i] = (struct smpzone_member){.before = &desk.before[i],
                                                  .wanted = &script.of[i].wanted.zoning};
        old(i)->enabled = true;
        assert_ok(smpzone_table_init(&old(i)->table, 256));
        allow(old(i), HOSTS_A, DISKS_A);
        allow(old(i), HOSTS_B, DISKS_B);
        plug_disk(i, DISK_A, DISKS_A);
        plug_disk(i, DISK_B, DISKS_B);
    }
    plug_host(HEAD, HOST, HOSTS_A);
}

void start_chain(size_t count)
{
    start_apart(count);
    for (size_t child = 1; child < count; child++) {
        for (unsigned lane = 0; lane < 2; lane++) {
            cable(child - 1, DOWNLINK + lane, child, UPLINK + lane);
            link_at(child - 1, DOWNLINK + lane)->inside_zpsds = true;
            link_at(child, UPLINK + lane)->inside_zpsds = true;
        }
        set_link(old(child - 1), DOWNLINK, OPEN, ASKS);
        set_link(old(child), UPLINK, OPEN, ASKS);
    }
}

void start_boundary(uint8_t heads_group, uint8_t shelfs_group)
{
    start_apart(2);
    cable(HEAD, DOWNLINK, SHELF, UPLINK);
    cable(HEAD, DOWNLINK + 1, SHELF, UPLINK + 1);
    set_link(old(HEAD), DOWNLINK, heads_group, DOES_NOT_ASK);
    set_link(old(SHELF), UPLINK, shelfs_group, DOES_NOT_ASK);
}

void save_everything(void)
{
    for (size_t i = 0; i < desk.count; i++) {
        desk.before[i].saved_read =
            SMPZONE_SETTING_ENABLED | SMPZONE_SETTING_TABLE | SMPZONE_SETTING_PHYS;
        desk.members[i].wanted_saved = &script.of[i].wanted_saved.zoning;
    }
}

static struct smpzone_zoning *current_at(size_t member, unsigned stage)
{
    return stage == 0 ? old(member) : &script.of[member].current[stage];
}

static struct smpzone_zoning *saved_at(size_t member, unsigned stage)
{
    struct values *values = &script.of[member].saved[stage];

    if (!values->is_given) {
        values->is_given = true;
        values->zoning = *current_at(member, stage);
        for (size_t phy = 0; phy < SMPZONE_PHYS_MAX; phy++) {
            struct smpzone_phy_info *info = &values->zoning.phys[phy];

            if (info->requested_inside_zpsds && info->zone_group == OPEN) {
                info->zone_group = CLOSED;
            }
        }
    }
    return &values->zoning;
}

struct smpzone_zoning *saved(size_t member)
{
    return saved_at(member, script.of[member].last_stage);
}

static struct smpzone_zoning *given_or(struct values *values, const struct smpzone_zoning *usual)
{
    if (!values->is_given) {
        *values = (struct values){*usual, true};
    }
    return &values->zoning;
}

struct smpzone_zoning *wanted(size_t member)
{
    return given_or(&script.of[member].wanted, current_at(member, script.of[member].last_stage));
}

struct smpzone_zoning *wanted_saved(size_t member)
{
    return given_or(&script.of[member].wanted_saved, saved(member));
}

static void add_step(enum smpzone_step action, size_t member, unsigned phy, uint8_t stage)
{
    assert_true(script.step_count < STEPS_MAX);
    script.steps[script.step_count] =
        (struct smpzone_plan_step){.number = script.step_count + 1,
                                   .round = script.round,
                                   .place = {.member = member, .phy = (uint8_t)phy},
                                   .action = (uint8_t)action,
                                   .stage = stage,
                                   .awaits_saves = script.awaits_saves};
    script.step_count++;
}

struct smpzone_zoning *activate(size_t member)
{
    uint8_t stage = ++script.of[member].last_stage;

    assert_true(stage < STAGES);
    add_step(SMPZONE_STEP_ACTIVATE, member, 0, stage);
    *current_at(member, stage) = *current_at(member, stage - 1U);
    return current_at(member, stage);
}

void verify(size_t member)
{
    add_step(SMPZONE_STEP_VERIFY, member, 0, 0);
}

void reset_lane(size_t member, unsigned phy)
{
    add_step(SMPZONE_STEP_RESET_LINK, member, phy, 0);
}

void reset_link(size_t member, unsigned first_phy)
{
    reset_lane(member, first_phy);
    reset_lane(member, first_phy + 1);
}

void next_round(void)
{
    script.round++;
    script.awaits_saves = true;
}

void next_round_without_awaiting_saves(void)
{
    script.round++;
    script.awaits_saves = false;
}

static bool next_step(void *context, struct smpzone_plan_step *step)
{
    (void)context;
    if (step->number == script.step_count) {
        return false;
    }
    *step = script.steps[step->number];
    return true;
}

static const struct smpzone_zoning *zoning_of(struct smpzone_values_id values)
{
    assert_true(values.stage != 0); /* the checker takes those from the snapshot */
    return (values.saved ? saved_at : current_at)(values.member, values.stage);
}

static bool is_enabled(void *context, struct smpzone_values_id values)
{
    (void)context;
    return zoning_of(values)->enabled;
}

static struct smpzone_phy_info phy_of(void *context, struct smpzone_values_id values, uint8_t phy)
{
    (void)context;
    return zoning_of(values)->phys[phy];
}

static struct smpzone_groups row_of(void *context, struct smpzone_values_id values, unsigned source)
{
    (void)context;
    return smpzone_row_of(&zoning_of(values)->table, source);
}

/* Fills in what the test has not given, and returns the members' trees. */
static struct smpzone_trees finish_the_desk(void)
{
    static struct smpzone_node nodes[MEMBERS];
    const struct smpzone_trees trees = {desk.members, desk.count, (unsigned char *)nodes,
                                        sizeof *nodes};

    smpzone_clear_trees(&trees);
    smpzone_grow_tree(&trees, desk.root, 0);
    for (size_t i = 0; i < desk.count; i++) {
        smpzone_grow_tree(&trees, i, 0);
        desk.before[i].saved = *saved_at(i, 0);
        desk.members[i].report = (struct smpzone_report){0};
        (void)wanted(i);
        (void)wanted_saved(i);
    }
    return trees;
}

const char *findings(void)
{
    static const struct smpzone_script callbacks = {next_step, is_enabled, phy_of, row_of, NULL};
    const struct smpzone_trees trees = finish_the_desk();

    told[0] = '\0';
    smpzone_check_script(desk.members, &trees, &callbacks, &desk.options);
    return told;
}

bool way_is_shared(struct smpzone_place link)
{
    const struct smpzone_trees trees = finish_the_desk();

    return smpzone_way_is_shared(&trees, link);
}
