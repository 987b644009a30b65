/*
 * A run of the check, and the verdict on the rule in hand.
 *
 * The first thing to go wrong ends a rule. After that nothing is sent, every reply is empty and no
 * expectation counts, so a rule reads straight down and cannot carry on from a false start.
 */
#ifndef TOOL_CHECK_PROBE_H
#define TOOL_CHECK_PROBE_H

#include "check/check.h"
#include "check/wire.h"

#define FORMAT_AT(index) __attribute__((format(printf, index, (index) + 1)))

#define NO_REPLY 0x100U    /* as a result */
#define PATIENCE_MS 60000U /* for a busy expander or HBA, a save or a link */
#define POLL_MS 100U

struct request {
    uint8_t bytes[SMPZONE_FRAME_MAX];
    size_t length;
};

struct reply {
    uint8_t bytes[SMPZONE_FRAME_MAX];
    size_t length;   /* as it declares */
    size_t received; /* as the transport says, which may be too many */
    unsigned result; /* as on the wire */
};

/* What a rule's frames may have changed, whatever the answers to them were. */
struct touched {
    bool rows[SMPZONE_GROUPS_MAX];
    bool phys[UINT8_MAX + 1];
    bool enabled;
    bool any;
    bool in_force;  /* not in shadow alone */
    unsigned saved; /* SAVES_* */
    bool lock;
};

struct probe {
    struct smpzone_client *client;
    const struct check_options *options;
    enum smpzone_revision revision;
    enum check_level level; /* of the rule in hand */
    const struct state *found;
    const struct spares *spares;
    bool keeps_zoning; /* while disabled, so nothing may be activated or saved */
    struct touched touched;
    uint32_t
        activation_ms; /* to allow after an activate, for an expander that was seen to need it */
    bool seen_locked;  /* by the very last frame */
    bool restoring;    /* so it cannot be stopped */
    unsigned losses;   /* frames in a row that had no response */
    char halted[CHECK_DETAIL_SIZE]; /* why no further rule may run, or "" */

    bool binding; /* doing otherwise breaks the rule */
    bool ended;
    enum check_verdict verdict;
    char detail[CHECK_DETAIL_SIZE];
};

static inline bool is_sas2(const struct probe *probe)
{
    return probe->revision == SMPZONE_REVISION_SAS2;
}

static inline bool is_2006(const struct probe *probe)
{
    return probe->revision == SMPZONE_REVISION_2006;
}

/* With SAVE come the saved and default reports, and DISCOVER's bytes from 96. */
static inline bool has_save_field(const struct probe *probe)
{
    return is_sas2(probe) || probe->revision == SMPZONE_REVISION_07_305R2;
}

static inline bool accepted(const struct reply *reply)
{
    return reply->result == SMPZONE_RESULT_ACCEPTED;
}

void probe_begin(struct probe *probe, bool binding);
/* Skips this rule and all that follow. */
void probe_halt(struct probe *probe, const char *format, ...) FORMAT_AT(2);
void probe_wait(struct probe *probe, uint32_t ms);
/* The longest frame that the client allows. */
size_t probe_frame_max(const struct probe *probe);
/* The longest for everyday use: some transports hang on more than 512 bytes. */
size_t probe_frame_usual(const struct probe *probe);
/* Sends it, and again while the answer is "busy". No proper response fails the rule. */
struct reply probe_send(struct probe *probe, const struct request *request);
/* The revision's code for an smpzone_result. */
unsigned probe_code(const struct probe *probe, unsigned result);

/* Each of these says whether the rule goes on. The text is what is so if `holds` is not. */

/* The point of a rule. */
bool expect_that(struct probe *probe, bool holds, const char *format, ...) FORMAT_AT(3);
bool expect_result(struct probe *probe, const struct reply *reply, unsigned result);
/* Sends it, and expects the result. */
bool expect_answer(struct probe *probe, struct request request, unsigned result);
/* A side of a rule on which an expander may differ. */
bool prefer_that(struct probe *probe, bool holds, const char *format, ...) FORMAT_AT(3);
/* What a rule cannot be tested without. */
bool need_that(struct probe *probe, bool holds, const char *format, ...) FORMAT_AT(3);
bool need_accepted(struct probe *probe, const struct reply *reply);
/* Sends it, and needs it accepted. */
bool need_done(struct probe *probe, struct request request);

#endif
