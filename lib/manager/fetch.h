/* Reading from an expander, in spite of lost frames, BUSY and paging. */
#ifndef SMPZONE_MANAGER_FETCH_H
#define SMPZONE_MANAGER_FETCH_H

#include <smpzone/manager.h>

/* Those of a struct smpzone_zoning. */
#define ZONING_SETTINGS (SMPZONE_SETTING_ENABLED | SMPZONE_SETTING_TABLE | SMPZONE_SETTING_PHYS)

#define ATTEMPTS 4U /* at one frame */
#define PAUSE_MS 20U
#define USUAL_TIMEOUT_MS 30000U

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

static inline bool smpzone_was_lost(enum smpzone_status status)
{
    return status == SMPZONE_E_TRANSPORT || status == SMPZONE_E_RESPONSE;
}

static inline bool smpzone_was_refused(const struct smpzone_client *client,
                                       enum smpzone_status status, enum smpzone_result result)
{
    return status == SMPZONE_E_REFUSED && client->result == result;
}

static inline void smpzone_pause(const struct smpzone_client *client)
{
    client->transport->wait(client->context, PAUSE_MS);
}

/* smpzone_client_call() for a request that can safely be repeated. */
enum smpzone_status smpzone_fetch(struct smpzone_client *client,
                                  const struct smpzone_request *request,
                                  struct smpzone_response *response);

/* The whole response, with at least its zoning fields. */
enum smpzone_status smpzone_fetch_general(struct smpzone_client *client,
                                          struct smpzone_report_general_response *general);

/*
 * A pager fetches a page when it is asked for something outside the one it has. That page lies in
 * the client, which must make no other call while the pager is in use.
 */
struct smpzone_pager {
    struct smpzone_client *client;
    uint16_t change_count; /* any other gives SMPZONE_E_CHANGED, unless this is 0 */
    uint8_t type;          /* an enum smpzone_report_type */
    bool without_list;     /* the expander has no DISCOVER LIST */
    bool with_bays;        /* long descriptors are needed, whatever the type */
    struct smpzone_response page;
};

/* Points `row` at a row, and sets `size` to its width in that response. */
enum smpzone_status smpzone_fetch_row(struct smpzone_pager *pager, unsigned source,
                                      const uint8_t **row, size_t *size);

/* A phy, with its values of the pager's type. */
struct smpzone_phy_view {
    struct smpzone_phy_link link;
    struct smpzone_bay bay;
    struct smpzone_phy_info current;
    struct smpzone_phy_info info;
    bool enabled;
};

enum smpzone_status smpzone_fetch_phy(struct smpzone_pager *pager, uint8_t phy,
                                      struct smpzone_phy_view *view);

#endif
