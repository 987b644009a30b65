#include "alphabet.h"

#include "firmware.h"

#include <string.h>

#define DISK_PHY 2U
#define LIMIT_MS 200U

static const struct ref_requester manager_a = {.address = 0xA, .phy = 0};
static const struct ref_requester manager_b = {.address = 0xB, .phy = 1};

struct ref_config alphabet_config(enum ref_revision revision, unsigned savable)
{
    static struct ref_values defaults;
    const struct ref_config config = {
        .revision = revision,
        .groups = 128,
        .phys = 3,
        .savable = savable,
        .defaults = &defaults,
        .describe_expander = firmware_describe_expander,
        .describe_phy = firmware_describe_phy,
    };

    ref_make_strict(&defaults, config.groups, REF_ENABLED | REF_TABLE);
    defaults.phys[manager_a.phy].group = 8;
    defaults.phys[manager_b.phy].group = 9;
    ref_set_pair(&defaults, 8, SMPZONE_GROUP_MANAGEMENT, true);
    ref_set_pair(&defaults, 8, 10, true);
    return config;
}

static struct step *add(struct alphabet *alphabet, const char *name, enum step_kind kind)
{
    struct letter *letter = &alphabet->letters[alphabet->size++];

    letter->name = name;
    letter->step.kind = kind;
    letter->step.phy = DISK_PHY;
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

static void add_locking(struct alphabet *alphabet, enum ref_revision revision)
{
    const uint8_t activate = revision == REF_2006 ? 0x84 : 0x87;
    const unsigned dwords = revision == REF_2006 ? 0 : 1;

    add_request(alphabet, "A locks", &manager_a, 0x86, 9)[7] = LIMIT_MS / 100;
    add_request(alphabet, "B locks", &manager_b, 0x86, 9)[7] = LIMIT_MS / 100;
    add_request(alphabet, "A activates", &manager_a, activate, dwords);
    add_request(alphabet, "B activates", &manager_b, activate, dwords);
    add_request(alphabet, "A unlocks if activated", &manager_a, 0x88, 1)[6] = 1;
    add_request(alphabet, "A unlocks", &manager_a, 0x88, 1);
    add_request(alphabet, "B unlocks", &manager_b, 0x88, 1);
}

/* Each SAVE code gives the disk another group, so that the values show where it went. */
static void add_phy_load(struct alphabet *alphabet, enum ref_revision revision, uint8_t save)
{
    uint8_t *frame = add_request(alphabet, "A moves the disk", &manager_a,
                                 revision == REF_2006 ? 0x94 : 0x8A, 2);

    frame[6] = save;
    frame[7] = 1;
    frame[8] = DISK_PHY;
    frame[11] = (uint8_t)(10 + save);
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

    for (uint8_t save = 0; save < save_codes; save++) {
        add_phy_load(alphabet, revision, save);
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

static void add_events(struct alphabet *alphabet)
{
    struct step *step = add(alphabet, "the disk's link resets", STEP_LINK_RESET);

    step->attached = (struct ref_attached){.address = 0xD1, .device = REF_SAS_DEVICE};
    alphabet->first_link = *step;
    step = add(alphabet, "another disk is attached", STEP_LINK_RESET);
    step->attached = (struct ref_attached){.address = 0xD2, .device = REF_SAS_DEVICE};

    add(alphabet, "the time limit passes", STEP_WAIT)->elapsed_ms = LIMIT_MS;
    add(alphabet, "activations become slow", STEP_SLOW_ACTIVATION)->on = true;
    add(alphabet, "an activation ends", STEP_ACTIVATION_DONE);
    add(alphabet, "a save ends", STEP_STORAGE)->operations = ALL_OPERATIONS;

    step = add(alphabet, "a save fails", STEP_STORAGE);
    step->operations = ALL_OPERATIONS;
    step->damage = DAMAGE_TORN;
    step = add(alphabet, "the power is cut", STEP_POWER_CUT);
    step->operations = ALL_OPERATIONS;
    step->damage = DAMAGE_TORN;
}

void alphabet_init(struct alphabet *alphabet, enum ref_revision revision)
{
    memset(alphabet, 0, sizeof *alphabet);
    add_locking(alphabet, revision);
    add_loads(alphabet, revision);
    add_events(alphabet);
}
