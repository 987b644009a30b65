/* Random request frames. Each starts as noise, so reserved bits are rarely zero. */
#include "generate.h"
#include "rng.h"

#include <string.h>

typedef void builder(uint64_t *rng, const struct ref_expander *model, struct step *step);

static void begin(uint64_t *rng, struct step *step, uint8_t function, unsigned dwords)
{
    step_request(step, function, dwords);
    for (size_t i = 4; i < step->length; i++) {
        step->frame[i] = any_byte(rng);
    }
}

static void begin_counted(uint64_t *rng, const struct ref_expander *model, struct step *step,
                          uint8_t function, unsigned dwords)
{
    const unsigned count = model->state.change_count;
    const unsigned choices[] = {0, 0, 0, 0, 0, count, count, count, count, count + 1};
    const unsigned expected = PICK(rng, choices);

    begin(rng, step, function, dwords);
    step->frame[4] = (uint8_t)(expected >> 8U);
    step->frame[5] = (uint8_t)expected;
}

static uint8_t phy_or_not(uint64_t *rng, const struct ref_expander *model)
{
    return one_in(rng, 16) ? (uint8_t)model->config.phys : generate_phy(rng, model->config.phys);
}

static uint8_t group_or_not(uint64_t *rng, const struct ref_expander *model)
{
    return generate_group(rng, one_in(rng, 4) ? 256 : model->config.groups);
}

static void offer_password(uint64_t *rng, const struct ref_expander *model, uint8_t *field)
{
    memcpy(field, model->current.password, REF_PASSWORD_SIZE);
    if (one_in(rng, 4)) {
        generate_password(rng, field);
    }
}

static void report(uint64_t *rng, const struct ref_expander *model, struct step *step)
{
    static const uint8_t functions[] = {0x00, 0x00, 0x03, 0x04, 0x04, 0x05, 0x05};

    begin(rng, step, PICK(rng, functions), 1);
    step->frame[6] = group_or_not(rng, model);
}

static void discover(uint64_t *rng, const struct ref_expander *model, struct step *step)
{
    begin(rng, step, 0x10, 2);
    step->frame[3] = one_in(rng, 4) ? 0 : 2;
    step->frame[9] = phy_or_not(rng, model);
}

static void discover_list(uint64_t *rng, const struct ref_expander *model, struct step *step)
{
    begin(rng, step, 0x20, 6);
    step->frame[8] = phy_or_not(rng, model);
    step->frame[9] &= one_in(rng, 3) ? 0x03U : 0xFFU;
    step->frame[10] &= one_in(rng, 6) ? 0xFFU : 0xF3U;
    step->frame[11] &= one_in(rng, 6) ? 0xFFU : 0xF1U;
}

static void report_routes(uint64_t *rng, const struct ref_expander *model, struct step *step)
{
    begin(rng, step, 0x22, 6);
    step->frame[8] &= one_in(rng, 2) ? 0xFFU : 0U;
    step->frame[9] &= one_in(rng, 2) ? 0xFFU : 3U;
    step->frame[10] &= one_in(rng, 10) ? 0xFFU : 0U;
    step->frame[11] &= one_in(rng, 4) ? 0x7FU : 1U;
    step->frame[19] = phy_or_not(rng, model);
}

static void enable_disable(uint64_t *rng, const struct ref_expander *model, struct step *step)
{
    begin_counted(rng, model, step, 0x81, 2);
    if (one_in(rng, 2)) {
        step->frame[8] = 1;
    }
}

static void zoned_broadcast(uint64_t *rng, const struct ref_expander *model, struct step *step)
{
    const unsigned count = one_in(rng, 20) ? any_byte(rng) : below(rng, 6);

    begin(rng, step, 0x85, 1 + (count + 3) / 4);
    if (one_in(rng, 2)) {
        step->frame[6] = REF_ZONE_ACTIVATE;
    }
    step->frame[7] = (uint8_t)count;
    for (unsigned i = 0; i < count; i++) {
        step->frame[8 + i] = group_or_not(rng, model);
    }
}

static void lock(uint64_t *rng, const struct ref_expander *model, struct step *step)
{
    static const unsigned limits[] = {0, 1, 2, 5, 0x100, 0xFFFF};
    const unsigned limit = PICK(rng, limits);

    begin_counted(rng, model, step, 0x86, 9);
    step->frame[6] = (uint8_t)(limit >> 8U);
    step->frame[7] = (uint8_t)limit;
    offer_password(rng, model, &step->frame[8]);
}

static void activate(uint64_t *rng, const struct ref_expander *model, struct step *step)
{
    if (model->config.revision == REF_2006) {
        begin(rng, step, one_in(rng, 2) ? 0x84 : 0x85, 0);
    } else {
        begin_counted(rng, model, step, 0x87, 1);
    }
}

static void unlock(uint64_t *rng, const struct ref_expander *model, struct step *step)
{
    (void)model;
    begin(rng, step, 0x88, 1);
}

static void password(uint64_t *rng, const struct ref_expander *model, struct step *step)
{
    begin_counted(rng, model, step, 0x89, 17);
    offer_password(rng, model, &step->frame[8]);
    generate_password(rng, &step->frame[40]);
}

static void configure_phys(uint64_t *rng, const struct ref_expander *model, struct step *step)
{
    const unsigned phys = model->config.phys;
    const bool every_phy = one_in(rng, 10);
    const unsigned field = every_phy ? below(rng, 2) : below(rng, 4);
    const unsigned dwords = model->config.revision == REF_SAS2 && field > 0 ? field : 1;
    const unsigned count = every_phy ? phys - phys / 255 : below(rng, phys < 3 ? 3 : 4);

    begin_counted(rng, model, step, model->config.revision == REF_2006 ? 0x94 : 0x8A,
                  1 + count * dwords);
    step->frame[6] = (uint8_t)(field << 2U | below(rng, 4));
    step->frame[7] = (uint8_t)count;
    for (unsigned i = 0; i < count; i++) {
        uint8_t *descriptor = &step->frame[8 + 4 * dwords * i];

        descriptor[0] = every_phy ? (uint8_t)i : phy_or_not(rng, model);
        descriptor[3] =
            every_phy ? generate_group(rng, model->config.groups) : group_or_not(rng, model);
    }
}

static void configure_table(uint64_t *rng, const struct ref_expander *model, struct step *step)
{
    const unsigned code = below(rng, one_in(rng, 8) ? 4 : model->config.groups / 128);
    const unsigned row_dwords = code == 1 ? 8 : 4;
    const unsigned fields[] = {0, 0, 0, row_dwords, row_dwords, row_dwords, 9, row_dwords - 1};
    const unsigned field = PICK(rng, fields);
    const unsigned dwords = model->config.revision == REF_SAS2 && field > 0 ? field : row_dwords;
    const unsigned count = one_in(rng, 10) ? 252 / dwords : below(rng, 4);

    begin_counted(rng, model, step, 0x8B, 3 + count * dwords);
    step->frame[6] = group_or_not(rng, model);
    step->frame[7] = (uint8_t)count;
    step->frame[8] = (uint8_t)(code << 6U | below(rng, 64));
    step->frame[9] = (uint8_t)field;
}

static void any_function(uint64_t *rng, const struct ref_expander *model, struct step *step)
{
    static const uint8_t functions[] = {0x01, 0x22, 0x80, 0x84, 0x87, 0x8A, 0x91, 0x94};
    const uint8_t function = one_in(rng, 2) ? any_byte(rng) : PICK(rng, functions);

    begin_counted(rng, model, step, function, below(rng, 20));
}

static void spoil(uint64_t *rng, struct step *step)
{
    static const size_t lengths[] = {0, 3, 4, 5, 8, 12, 1024, 1025, 1028};
    const size_t at = below(rng, 10);

    switch (below(rng, 5)) {
    case 0:
        step->length = PICK(rng, lengths);
        break;
    case 1:
        step->frame[at] = any_byte(rng);
        break;
    case 2:
        step->frame[3] = (uint8_t)(step->frame[3] + below(rng, 3));
        step->length = 4 + 4 * (size_t)step->frame[3];
        break;
    default:
        step->frame[3] = (uint8_t)(one_in(rng, 2) ? step->frame[3] - 1U : below(rng, 4));
        step->length = 4 + 4 * (size_t)step->frame[3];
        break;
    }
}

void generate_request(uint64_t *rng, const struct ref_expander *model, struct step *step)
{
    static builder *const builders[] = {
        report,         report,          discover,        discover_list,  enable_disable,
        enable_disable, zoned_broadcast, zoned_broadcast, lock,           activate,
        activate,       unlock,          password,        configure_phys, configure_phys,
        configure_phys, configure_table, configure_table, any_function,   report_routes,
    };
    builder *build = !model->state.lock.held && one_in(rng, 4) ? lock : PICK(rng, builders);

    build(rng, model, step);
    if (one_in(rng, 4)) {
        step->frame[2] = (uint8_t)(one_in(rng, 2) ? 0 : below(rng, 40));
    }
    if (one_in(rng, 6)) {
        spoil(rng, step);
    }
}
