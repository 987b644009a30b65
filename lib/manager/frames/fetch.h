/* Reading from an expander, a page at a time. */
#ifndef SMPZONE_MANAGER_FETCH_H
#define SMPZONE_MANAGER_FETCH_H

#include <smpzone/manager.h>

#include "manager/frames/line.h"
#include "manager/revisions.h"

/* Some HBAs hold only 1020 bytes of a frame, CRC included. */
#define USUAL_FRAME_MAX 1016U
#define ROWS_OFFSET 16U /* in a request and in a response */

/* How many descriptors of `size` bytes fit a frame in which they start at `offset`. */
static inline unsigned smpzone_per_frame(const struct smpzone_client *client, unsigned offset,
                                         unsigned size)
{
    bool is_capped =
        client->max_frame >= SMPZONE_CLIENT_FRAME_MIN && client->max_frame < USUAL_FRAME_MAX;

    return ((is_capped ? client->max_frame : USUAL_FRAME_MAX) - offset) / size;
}

/* The whole response, with at least its zoning fields. */
enum smpzone_status smpzone_fetch_general(const struct smpzone_line *line,
                                          struct smpzone_report_general_response *general);

/* Waits until SAVING is 0. */
enum smpzone_status smpzone_await_durable(const struct smpzone_line *line);

/*
 * A pager fetches a page when it is asked for something outside the one it has. That page lies in
 * the client, which must make no other call while the pager is in use.
 */
struct smpzone_pager {
    struct smpzone_line line;
    uint16_t change_count; /* any other gives SMPZONE_E_CHANGED, unless this is 0 */
    uint8_t type;          /* an enum smpzone_report_type */
    uint8_t savable;       /* as in REPORT GENERAL */
    bool without_list;     /* the expander has no DISCOVER LIST */
    bool with_bays;        /* long descriptors are needed, whatever the type */
    struct smpzone_response page;
};

/* Points `row` at a row, and sets `size` to its width in that response. */
enum smpzone_status smpzone_fetch_row(struct smpzone_pager *pager, unsigned source,
                                      const uint8_t **row, size_t *size);

/* A phy, with its values of the pager's type. */
struct smpzone_phy_report {
    struct smpzone_phy_link link;
    struct smpzone_bay bay;
    struct smpzone_phy_info current;
    struct smpzone_phy_info info;
    struct smpzone_phy_info defaults; /* this and the next come only with the saved values */
    bool enabled_by_default;
    bool enabled; /* for shadow values 0 proves nothing: SAS-2 and SAS-2.1 reserve the bit */
};

enum smpzone_status smpzone_fetch_phy(struct smpzone_pager *pager, uint8_t phy,
                                      struct smpzone_phy_report *report);

#endif
