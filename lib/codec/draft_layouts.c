/*
 * Where the drafts lay messages out differently from `sas2`.
 *
 * An amendment gives a layout a new size, and moves or removes some of its members. Whatever lies
 * past the new size is removed too. Of the amendments that apply, the first to speak wins.
 */
#include "codec/layouts.h"
#include "codec/revision.h"

#define R2 (1U << SMPZONE_REVISION_07_305R2)
#define R0 (1U << SMPZONE_REVISION_07_305R0)
#define Y2006 (1U << SMPZONE_REVISION_2006)
#define DRAFTS (R2 | R0 | Y2006)

struct amendment {
    const struct smpzone_layout *layout;
    const struct smpzone_field *fields;
    uint8_t count;
    uint8_t size; /* 0 leaves it */
    uint8_t revisions;
};

/* clang-format off */

#define MESSAGE struct smpzone_report_general_response
static const struct smpzone_field general[] = {
    NOWHERE(long_response),
    NOWHERE(zone_configuring),
    NOWHERE(self_configuring),
    NOWHERE(stp_continue_awt),
    NOWHERE(open_reject_retry_supported),
};
static const struct smpzone_field general_without_save[] = {
    NOWHERE(saving),
    NOWHERE(saving_supported),
};
#undef MESSAGE

#define MESSAGE struct smpzone_discover_response
static const struct smpzone_field discover[] = {
    NOWHERE(programmed_phy_capabilities),
    NOWHERE(current_phy_capabilities),
    NOWHERE(attached_phy_capabilities),
    NOWHERE(negotiated_ssc),
};
static const struct smpzone_field discover_r0[] = {
    BIT(60, 3, saved.requested_inside_zpsds),
    BYTE(61, saved.zone_group),
};
static const struct smpzone_field discover_2006[] = {
    BIT(60, 3, current.zone_address_resolved),
};
#undef MESSAGE

#define MESSAGE struct smpzone_report_table_request
static const struct smpzone_field report_shadow_request[] = {BIT(4, 0, report_type)};
#undef MESSAGE

#define MESSAGE struct smpzone_report_table_response
static const struct smpzone_field report_shadow_response[] = {BIT(6, 0, report_type)};
static const struct smpzone_field report_table_2006[] = {NOWHERE(number_of_zone_groups)};
#undef MESSAGE

#define MESSAGE struct smpzone_list_shape
static const struct smpzone_field no_descriptor_length[] = {NOWHERE(dwords)};
static const struct smpzone_field six_bit_count[] = {BITS(15, 5, 0, count)};
#undef MESSAGE

#define MESSAGE struct smpzone_enable_disable_request
static const struct smpzone_field enable_without_save[] = {NOWHERE(save)};
#undef MESSAGE

#define MESSAGE struct smpzone_configure_password_request
static const struct smpzone_field password_without_save[] = {NOWHERE(save)};
#undef MESSAGE

#define MESSAGE struct smpzone_configure_phys_request
static const struct smpzone_field phys_without_save[] = {NOWHERE(save)};
#undef MESSAGE

#define MESSAGE struct smpzone_configure_table_request
static const struct smpzone_field table_without_save[] = {NOWHERE(save)};
#undef MESSAGE

#define MESSAGE struct smpzone_phy_descriptor
static const struct smpzone_field phy_zone_descriptor[] = {
    BIT(1, 6, info.inside_zpsds_persistent), /* ZONE PARTICIPATING PERSISTENT */
    BIT(1, 3, info.zone_address_resolved),
    BIT(1, 1, info.requested_inside_zpsds),  /* ZONE PARTICIPATING */
};
#undef MESSAGE

#define AMEND(in, name) .revisions = (in), .layout = &smpzone_layout_##name

static const struct amendment amendments[] = {
    {AMEND(DRAFTS,     general_response),           FIELDS(general), .size = DWORDS(0x10)},
    {AMEND(R0 | Y2006, general_response),           FIELDS(general_without_save)},

    {AMEND(DRAFTS,     discover_response),          FIELDS(discover)},
    {AMEND(R2,         discover_response),          .size = DWORDS(0x1A)},
    {AMEND(R0,         discover_response),          FIELDS(discover_r0), .size = DWORDS(0x17)},
    {AMEND(Y2006,      discover_response),          FIELDS(discover_2006), .size = DWORDS(0x17)},

    {AMEND(DRAFTS,     report_table_list.shape),    FIELDS(no_descriptor_length)},
    {AMEND(DRAFTS,     configure_phys_list.shape),  FIELDS(no_descriptor_length)},
    {AMEND(DRAFTS,     configure_table_list.shape), FIELDS(no_descriptor_length)},

    {AMEND(R0 | Y2006, report_table_request),       FIELDS(report_shadow_request)},
    {AMEND(R0 | Y2006, report_table_response),      FIELDS(report_shadow_response)},
    {AMEND(R0 | Y2006, enable_request),             FIELDS(enable_without_save)},
    {AMEND(R0 | Y2006, configure_password_request), FIELDS(password_without_save)},
    {AMEND(R0 | Y2006, configure_phys_request),     FIELDS(phys_without_save)},
    {AMEND(R0 | Y2006, configure_table_request),    FIELDS(table_without_save)},

    {AMEND(Y2006,      report_table_response),      FIELDS(report_table_2006)},
    {AMEND(Y2006,      report_table_list.shape),    FIELDS(six_bit_count)},
    {AMEND(Y2006,      phy_descriptor),             FIELDS(phy_zone_descriptor)},
    {AMEND(Y2006,      activate_request),           .size = DWORDS(0)},
};

/* clang-format on */

static bool applies(const struct amendment *amendment, enum smpzone_revision revision,
                    const struct smpzone_layout *layout)
{
    return amendment->layout == layout && (amendment->revisions & 1U << revision) != 0;
}

/* The size that an amendment gives the layout, or 0. */
static size_t amended_size(enum smpzone_revision revision, const struct smpzone_layout *layout)
{
    for (size_t i = 0; i < COUNT_OF(amendments); i++) {
        if (applies(&amendments[i], revision, layout) && amendments[i].size != 0) {
            return amendments[i].size;
        }
    }
    return 0;
}

size_t smpzone_revision_size(enum smpzone_revision revision, const struct smpzone_layout *layout)
{
    size_t size = revision != SMPZONE_REVISION_SAS2 ? amended_size(revision, layout) : 0;

    return size != 0 ? size : layout->size;
}

struct smpzone_field smpzone_draft_field(enum smpzone_revision revision,
                                         const struct smpzone_layout *layout,
                                         const struct smpzone_field *in_sas2)
{
    struct smpzone_field field = *in_sas2;
    bool past_the_end = false;

    for (size_t i = 0; i < COUNT_OF(amendments); i++) {
        const struct amendment *amendment = &amendments[i];

        if (!applies(amendment, revision, layout)) {
            continue;
        }
        for (size_t j = 0; j < amendment->count; j++) {
            if (amendment->fields[j].member == field.member) {
                return amendment->fields[j];
            }
        }
        past_the_end = past_the_end || (amendment->size != 0 && field.byte >= amendment->size);
    }
    if (past_the_end) {
        field.extent = (uint8_t)smpzone_field_size(field);
        field.shape = SHAPE_NOWHERE;
    }
    return field;
}
