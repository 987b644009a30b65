/* DISCOVER and DISCOVER LIST. */
#include "internal.h"

#define DISCOVER_MAX 120U
#define SHORT_SIZE 24U

static unsigned discover_dwords(const struct ref_expander *x)
{
    static const unsigned dwords[REF_REVISIONS] = {0x1D, 0x1A, 0x17, 0x17};

    return dwords[x->config.revision];
}

/* Zone flags and ZONING ENABLED in out[0], and the group in out[3]. */
static void put_info(uint8_t *out, const struct ref_values *values, unsigned phy)
{
    put_bit(out, 5, values->phys[phy].inside_persistent);
    put_bit(out, 4, values->phys[phy].requested_inside);
    put_bit(out, 2, values->phys[phy].group_persistent);
    put_bit(out, 0, values->enabled);
    out[3] = values->phys[phy].group;
}

static void put_zoning(const struct ref_expander *x, unsigned phy, uint8_t *out)
{
    const struct ref_link *link = &x->state.links[phy];

    if (link->up && link->last.device == REF_SAS_DEVICE) {
        put_bit(&out[33], 2, link->last.inside_persistent);
        put_bit(&out[33], 1, link->last.requested_inside);
    }
    put_info(&out[60], &x->current, phy);
    put_bit(&out[60], 6, link->request_cleared);
    put_bit(&out[60], 1, link->inside);
    put_info(&out[96], ref_values_of(x, REF_DEFAULT), phy);
    put_info(&out[100], ref_values_of(x, REF_SAVED), phy);
    put_info(&out[104], ref_values_of(x, REF_SHADOW), phy);
    if (x->config.revision == REF_R0) {
        put_bit(&out[60], 3, x->saved.phys[phy].requested_inside);
        out[61] = x->saved.phys[phy].group;
    }
    if (x->config.revision == REF_2006) {
        put_bit(&out[60], 3, x->current.phys[phy].address_resolved);
    }
}

static bool is_visible(const struct ref_expander *x, const struct exchange *e, unsigned phy,
                       bool ignore_group)
{
    return !x->state.links[phy].vacant &&
           (ignore_group || ref_has_access(x, &e->who, ref_group_of(x, phy)));
}

/* Writes a whole DISCOVER response into DISCOVER_MAX zeroed bytes. */
static void describe(const struct ref_expander *x, unsigned phy, bool visible, uint8_t *out)
{
    out[0] = 0x41;
    out[1] = 0x10;
    out[2] = visible ? ACCEPTED : PHY_VACANT;
    out[9] = (uint8_t)phy;
    /* Open point: a vacant phy's long descriptor has no RESPONSE LENGTH or change count. */
    if (!visible) {
        return;
    }
    out[3] = (uint8_t)discover_dwords(x);
    put_number(&out[4], 2, x->state.change_count);
    x->config.describe_phy(phy, out);
    put_zoning(x, phy, out);
    if (!is_sas2(x)) {
        memset(&out[76], 0, 12);
        put_bit(&out[95], 1, false);
    }
}

enum result ref_discover(struct ref_expander *x, struct exchange *e)
{
    const unsigned phy = e->in[9];

    if (phy >= x->config.phys) {
        return NO_SUCH_PHY;
    }
    if (!is_visible(x, e, phy, bit(e->in[8], 0))) {
        return PHY_VACANT;
    }
    describe(x, phy, true, e->out);
    e->out_dwords = discover_dwords(x);
    return ACCEPTED;
}

static void shorten(const uint8_t *whole, uint8_t *out)
{
    out[0] = whole[9];
    out[1] = whole[2];
    memcpy(&out[2], &whole[12], 4);
    out[6] = (uint8_t)((whole[43] & 0x80U) | (whole[44] & 0x0FU));
    out[7] = whole[94];
    out[8] = whole[63];
    out[9] = whole[60] & 0x36U;
    out[10] = whole[32];
    out[11] = whole[42];
    memcpy(&out[12], &whole[24], 8);
}

static bool passes(unsigned filter, const uint8_t *whole)
{
    const unsigned device = whole[12] >> 4U & 7U;

    switch (filter) {
    case 1:
        return device == 2 || device == 3;
    case 2:
        return device != 0;
    case 3:
        return device == 1;
    default:
        return true;
    }
}

static void list_phys(const struct ref_expander *x, struct exchange *e, unsigned filter,
                      bool is_short)
{
    const unsigned size = is_short ? SHORT_SIZE : 4 + 4 * discover_dwords(x);
    const unsigned most = least(e->in[9], is_short ? 40 : 8);
    unsigned count = 0;

    e->out[8] = e->in[8];
    for (unsigned phy = e->in[8]; phy < x->config.phys && count < most; phy++) {
        uint8_t whole[DISCOVER_MAX] = {0};

        describe(x, phy, is_visible(x, e, phy, bit(e->in[10], 7)), whole);
        if (!passes(filter, whole)) {
            continue;
        }
        if (count == 0) {
            e->out[8] = (uint8_t)phy;
        }
        if (is_short) {
            shorten(whole, &e->out[48 + count * size]);
        } else {
            memcpy(&e->out[48 + count * size], whole, size);
        }
        count++;
    }
    e->out[9] = (uint8_t)count;
    e->out[12] = (uint8_t)(size / 4);
    e->out_dwords = 11 + count * size / 4;
}

static void put_list_flags(const struct ref_expander *x, uint8_t *flags)
{
    uint8_t general[72] = {0};

    x->config.describe_expander(general);
    put_bit(flags, 7, true);
    put_bit(flags, 6, x->current.enabled);
    put_bit(flags, 3, bit(general[10], 5));
    put_bit(flags, 2, x->state.lock.configuring);
    put_bit(flags, 1, bit(*flags, 3) || bit(*flags, 2));
    put_bit(flags, 0, bit(general[10], 0));
}

enum result ref_discover_list(struct ref_expander *x, struct exchange *e)
{
    const uint8_t filter = e->in[10] & 0x0FU;
    const uint8_t type = e->in[11] & 0x0FU;

    if (e->in[8] >= x->config.phys) {
        return NO_SUCH_PHY;
    }
    if (type > 1) {
        return UNKNOWN_DESCRIPTOR_TYPE;
    }
    if (filter > 3) {
        return UNKNOWN_FILTER;
    }
    put_number(&e->out[4], 2, x->state.change_count);
    e->out[10] = filter;
    e->out[11] = type;
    put_list_flags(x, &e->out[16]);
    list_phys(x, e, filter, type == 1);
    return ACCEPTED;
}
