/*
 * The request handlers. Each reads like its row of the standard's priority table: the checks in
 * order, then the effect. The frame's length and its list have been judged before it runs.
 */
#ifndef SMPZONE_EXPANDER_HANDLERS_H
#define SMPZONE_EXPANDER_HANDLERS_H

#include "codec/wire.h"
#include "expander/state.h"

/* One request and its response. The two may share a buffer, and the request's list lies in it. */
struct smpzone_exchange {
    struct smpzone_request request;
    struct smpzone_writer response; /* its length stays 0 unless the handler replies */
    const struct smpzone_requester *requester;
};

typedef enum smpzone_result smpzone_handler(struct smpzone_expander *expander,
                                            struct smpzone_exchange *exchange);

smpzone_handler smpzone_handle_report_general;     /* report.c */
smpzone_handler smpzone_handle_report_table;       /* report.c */
smpzone_handler smpzone_handle_discover;           /* discover.c */
smpzone_handler smpzone_handle_discover_list;      /* discover.c */
smpzone_handler smpzone_handle_report_password;    /* password.c */
smpzone_handler smpzone_handle_configure_password; /* password.c */
smpzone_handler smpzone_handle_zoned_broadcast;    /* broadcast.c */
smpzone_handler smpzone_handle_lock;               /* lock.c */
smpzone_handler smpzone_handle_activate;           /* lock.c */
smpzone_handler smpzone_handle_unlock;             /* lock.c */
smpzone_handler smpzone_handle_enable_disable;     /* load.c */
smpzone_handler smpzone_handle_configure_phys;     /* load.c */
smpzone_handler smpzone_handle_configure_table;    /* load.c */

/*
 * reply.c: encodes a response that has a body. Returns `result`, or FAILED if a field does not fit.
 */
enum smpzone_result smpzone_reply(struct smpzone_exchange *exchange, enum smpzone_result result,
                                  const void *body);

/* The cause of INVALID EXPANDER CHANGE COUNT. */
static inline bool smpzone_count_is_stale(const struct smpzone_expander *expander,
                                          uint16_t expected)
{
    return expected != 0 && expected != expander->change_count;
}

/* report.c: the fields of REPORT GENERAL, which two other responses repeat. */
void smpzone_describe(const struct smpzone_expander *expander,
                      struct smpzone_report_general_response *general);

/* password.c: the effect of an accepted change, with this SAVE code. `requester` may be NULL. */
void smpzone_change_password(struct smpzone_expander *expander,
                             const struct smpzone_requester *requester,
                             const struct smpzone_password *password, unsigned save);

/* load.c: what is wrong with a list of phy descriptors, as a mask of these. */
enum {
    PHY_FAULT_MISSING = 1,
    PHY_FAULT_VACANT = 2,
    PHY_FAULT_GROUP = 4
};
unsigned smpzone_phy_faults(const struct smpzone_expander *expander,
                            const struct smpzone_list *descriptors);
/* load.c: the effect of an accepted CONFIGURE ZONE PHY INFORMATION. */
void smpzone_load_phys(struct smpzone_expander *expander,
                       const struct smpzone_configure_phys_request *request);

/*
 * draft_2006.c: offered each request before the usual handlers, with the result that its length and
 * list alone would give. Returns true if it has handled the request and set the result.
 */
bool smpzone_2006_intercept(struct smpzone_expander *expander, struct smpzone_exchange *exchange,
                            enum smpzone_result *result);

#endif
