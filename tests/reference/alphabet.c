#include "alphabet.h"

#include "firmware.h"

#include <string.h>

#define LINK_PHY 2U
#define LIMIT_MS 200U

static const struct ref_requester manager_a = {.address = 0xA, .phy = 0};
static const struct ref_requester manager_b = {.address = 0xB, .phy = 1};

static void begin(struct alphabet *alphabet, const char *name, enum ref_revision revision,
                  struct ref_phy_info link_default)
{
    static struct ref_values defaults;

    memset(alphabet, 0, sizeof *alphabet);
    alphabet->name = name;
    alphabet->config = (struct ref_config){
        .revision = revision,
        .groups = 128,
        .phys = 3,
        .savable = REF_ALL,
        .routes = 1,
        .defaults = &defaults,
        .describe_expander = firmware_describe_expander,
        .describe_phy = firmware_describe_phy,
    };
    ref_make_strict(&defaults, alphabet->config.groups, REF_ENABLED | REF_TABLE);
    defaults.phys[manager_a.phy].group = 8;
    defaults.phys[manager_b.phy].group = 9;
    defaults.phys[LINK_PHY] = link_default;
    ref_set_pair(&defaults, 8, SMPZONE_GROUP_MANAGEMENT, true);
    ref_set_pair(&defaults, 8, 10, true);
}

static struct step *add(struct alphabet *alphabet, const char *name, enum step_kind kind)
{
    struct letter *letter = &alphabet->letters[alphabet->size++];

    letter->name = name;
    letter->step.kind = kind;
    letter->step.phy = LINK_PHY;
    return &letter->step;
}

static uint8_t *add_request(struct alphabet *alphabet, const char *name,
                            const struct ref_requester *who, uint8_t function, unsigned dwords)
{
    struct step *step = add(alphabet, name, STEP_REQUEST);

    step->who = *who;
    step_request(step, function, dwords);
    return step->frame;
}

/* The newest letter is also the prelude's next step. */
static void add_to_prelude(struct alphabet *alphabet)
{
    alphabet->prelude[alphabet->prelude_size++] = alphabet->letters[alphabet->size - 1].step;
}

static void add_activate(struct alphabet *alphabet, const char *name,
                         const struct ref_requester *who)
{
    struct step *step = add(alphabet, name, STEP_REQUEST);

    step->who = *who;
    step_activate(step, alphabet->config.revision);
}

static void add_phy_load(struct alphabet *alphabet, const char *name, uint8_t save,
                         struct ref_phy_info info)
{
    struct step *step = add(alphabet, name, STEP_REQUEST);

    step->who = manager_a;
    step_load_phy(step, alphabet->config.revision, save, info);
}

static void add_link_reset(struct alphabet *alphabet, const char *name,
                           struct ref_attached attached)
{
    add(alphabet, name, STEP_LINK_RESET)->attached = attached;
}

static void add_locking(struct alphabet *alphabet)
{
    add_request(alphabet, "A locks", &manager_a, 0x86, 9)[7] = LIMIT_MS / 100;
    add_request(alphabet, "B locks", &manager_b, 0x86, 9)[7] = LIMIT_MS / 100;
    add_activate(alphabet, "A activates", &manager_a);
    add_activate(alphabet, "B activates", &manager_b);
    add_request(alphabet, "A unlocks if activated", &manager_a, 0x88, 1)[6] = 1;
    add_request(alphabet, "A unlocks", &manager_a, 0x88, 1);
    add_request(alphabet, "B unlocks", &manager_b, 0x88, 1);
}

static void add_table_load(struct alphabet *alphabet, const char *name,
                           const struct ref_requester *who, uint8_t save)
{
    uint8_t *frame = add_request(alphabet, name, who, 0x8B, 7);

    frame[6] = who->phy == manager_a.phy ? 9 : 8;
    frame[7] = 1;
    frame[8] = save;
    frame[30] = 0x08;
    frame[31] = who->phy == manager_a.phy ? 0x04 : 0x00;
}

static void add_loads(struct alphabet *alphabet, enum ref_revision revision)
{
    const uint8_t save_codes = revision == REF_SAS2 || revision == REF_R2 ? 4 : 1;

    /* Each SAVE code gives the disk another group, so that the values show where it went. */
    for (uint8_t save = 0; save < save_codes; save++) {
        add_phy_load(alphabet, "A moves the disk", save,
                     (struct ref_phy_info){.group = (uint8_t)(10 + save)});
    }
    add_table_load(alphabet, "A gives B access to group 2", &manager_a, 2);
    add_table_load(alphabet, "B takes access to group 2 from A", &manager_b, 3);

    uint8_t *frame = add_request(alphabet, "A disables zoning", &manager_a, 0x81, 2);

    frame[6] = 3;
    frame[8] = 2;
    frame = add_request(alphabet, "B changes the password", &manager_b, 0x89, 17);
    frame[6] = 2;
    frame[40] = 'b';
}

static void add_failure(struct alphabet *alphabet, const char *name)
{
    struct step *step = add(alphabet, name, STEP_STORAGE);

    step->operations = ALL_OPERATIONS;
    step->damage = DAMAGE_TORN;
}

static void add_events(struct alphabet *alphabet)
{
    add_link_reset(alphabet, "the disk's link resets",
                   (struct ref_attached){.address = 0xD1, .device = REF_SAS_DEVICE});
    add_to_prelude(alphabet);
    add_link_reset(alphabet, "another disk is attached",
                   (struct ref_attached){.address = 0xD2, .device = REF_SAS_DEVICE});

    add(alphabet, "the time limit passes", STEP_WAIT)->elapsed_ms = LIMIT_MS;
    add(alphabet, "activations become slow", STEP_SLOW_ACTIVATION)->on = true;
    add(alphabet, "an activation ends", STEP_ACTIVATION_DONE);
    add(alphabet, "a save ends", STEP_STORAGE)->operations = ALL_OPERATIONS;
    add_failure(alphabet, "a save fails");

    struct step *step = add(alphabet, "the power is cut", STEP_POWER_CUT);

    step->operations = ALL_OPERATIONS;
    step->damage = DAMAGE_TORN;
}

void alphabet_of_transactions(struct alphabet *alphabet, enum ref_revision revision,
                              unsigned savable)
{
    begin(alphabet, "transactions", revision, (struct ref_phy_info){.group = 0});
    alphabet->config.savable = savable;
    alphabet->prelude[alphabet->prelude_size++] =
        (struct step){.kind = STEP_HOLD_STORAGE, .on = true};
    add_locking(alphabet);
    add_loads(alphabet, revision);
    add_events(alphabet);
}

static void add_link_events(struct alphabet *alphabet)
{
    struct ref_attached expander = {
        .address = 0xE1,
        .device = REF_SAS_DEVICE,
        .requested_inside = true,
        .inside_persistent = true,
    };

    add_link_reset(alphabet, "the neighbour's link resets", expander);
    add_to_prelude(alphabet);
    expander.address = 0xE2;
    add_link_reset(alphabet, "another expander is attached", expander);
    add_link_reset(alphabet, "the neighbour restarts unzoned",
                   (struct ref_attached){.address = 0xE1, .device = REF_SAS_DEVICE});
    add_link_reset(alphabet, "a SATA disk is attached",
                   (struct ref_attached){.address = 0xD1, .device = REF_SATA_DEVICE});
    add(alphabet, "the phy is disabled", STEP_PHY_DISABLED);
    add(alphabet, "reduced functionality ends", STEP_REDUCED);
    add(alphabet, "the power is cut", STEP_POWER_CUT)->operations = ALL_OPERATIONS;
}

/* Every mixture of the three things that decide a group: group 1 or not, and two flags. */
static void add_link_loads(struct alphabet *alphabet)
{
    for (unsigned mixture = 0; mixture < 8; mixture++) {
        const struct ref_phy_info info = {
            .group = (mixture & 1U) != 0 ? 1 : 11,
            .requested_inside = (mixture & 2U) != 0,
            .group_persistent = (mixture & 4U) != 0,
        };

        add_phy_load(alphabet, "A configures the phy", 0, info);
    }
    add_phy_load(alphabet, "A saves another group", 1,
                 (struct ref_phy_info){.group = 12, .requested_inside = true});
    add_request(alphabet, "A disables zoning", &manager_a, 0x81, 2)[8] = 2;
    add_request(alphabet, "A enables zoning", &manager_a, 0x81, 2)[8] = 1;
}

void alphabet_of_links(struct alphabet *alphabet, enum ref_revision revision,
                       bool literal_link_rules)
{
    const struct ref_phy_info link = {
        .group = 10, .requested_inside = true, .inside_persistent = true};

    begin(alphabet, "links", revision, link);
    alphabet->config.literal_link_rules = literal_link_rules;
    add_link_events(alphabet);
    add_request(alphabet, "A locks", &manager_a, 0x86, 9);
    add_to_prelude(alphabet);
    add_activate(alphabet, "A activates", &manager_a);
    add_request(alphabet, "A unlocks", &manager_a, 0x88, 1);
    add_link_loads(alphabet);
}

static void add_restart(struct alphabet *alphabet, const char *name, enum step_kind kind,
                        enum decay decay)
{
    struct step *step = add(alphabet, name, kind);

    step->damage = DAMAGE_TORN_ECC;
    step->decay = decay;
    step->place = 4 * 3 * REF_BLOCK; /* The body in slot 0. */
}

static void add_local_authority(struct alphabet *alphabet)
{
    static const struct ref_values values = {.enabled = true,
                                             .phys = {{.group = 8}, {.group = 9}, {.group = 13}}};
    struct step *step = add(alphabet, "the console saves a profile", STEP_PROFILE);

    step->profile = (struct ref_profile){
        .values = &values,
        .settings = REF_TABLE | REF_PHYS,
        .save = REF_PHYS,
        .pair_count = 1,
        .pairs = {{8, 13}},
        .has_phys = true,
    };
    add_to_prelude(alphabet);
    alphabet->prelude[alphabet->prelude_size - 1].profile.settings = REF_PHYS;
    step = add(alphabet, "the console saves a password", STEP_PASSWORD);
    step->frame[0] = 'c';
    step->on = true;
    add(alphabet, "the console breaks the lock", STEP_BREAK_LOCK);
    add(alphabet, "a factory reset", STEP_RESTORE_DEFAULTS);
    add(alphabet, "firmware loads again", STEP_RELOAD);
    add(alphabet, "firmware starts to refuse activates", STEP_VETO)->on = true;
}

void alphabet_of_service(struct alphabet *alphabet, enum ref_revision revision)
{
    const struct step route = {
        .kind = STEP_ADD_ROUTES, .address = 0xD3, .phy = LINK_PHY, .group = 11, .operations = 1};

    begin(alphabet, "service", revision, (struct ref_phy_info){.group = 10});
    add_local_authority(alphabet);
    alphabet->prelude[alphabet->prelude_size++] = route;
    alphabet->prelude[alphabet->prelude_size++] =
        (struct step){.kind = STEP_HOLD_STORAGE, .on = true};
    add_link_reset(alphabet, "the disk's link resets",
                   (struct ref_attached){.address = 0xD1, .device = REF_SAS_DEVICE});
    add_to_prelude(alphabet);
    add_request(alphabet, "A locks", &manager_a, 0x86, 9)[7] = LIMIT_MS / 100;
    add_phy_load(alphabet, "A moves the disk", 2, (struct ref_phy_info){.group = 12});
    add_activate(alphabet, "A activates", &manager_a);
    add(alphabet, "the time limit passes", STEP_WAIT)->elapsed_ms = LIMIT_MS;
    add(alphabet, "activations become slow", STEP_SLOW_ACTIVATION)->on = true;
    add(alphabet, "an activation ends", STEP_ACTIVATION_DONE);
    add(alphabet, "a load or save ends", STEP_STORAGE)->operations = ALL_OPERATIONS;
    add_failure(alphabet, "a load or save fails");
    add_restart(alphabet, "a warm restart", STEP_WARM_RESTART, DECAY_NONE);
    add_restart(alphabet, "the power is cut, and a block is lost", STEP_POWER_CUT,
                DECAY_UNREADABLE);
}
