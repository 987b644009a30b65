/* One run of a command: the library's domain, set up by the options and tied to the terminal. */
#ifndef TOOL_COMMANDS_SESSION_H
#define TOOL_COMMANDS_SESSION_H

#include "cli/options.h"
#include "cli/output.h"
#include "via/via.h"

/* Start it with its options and its output, and all else zero. */
struct session {
    const struct options *options;
    struct output *output;
    struct smpzone_domain *domain;
    enum smpzone_revision revision;
    FILE *trace;     /* or NULL */
    struct via *via; /* or NULL */
    struct smpzone_client via_client;

    /* What the dialogue has come to: */
    bool has_shown_plan;
    bool changes_access;
    bool may_open_ways;
    struct announcement {
        uint64_t expander;
        uint8_t step;
    } * announcements;
    size_t announcement_count;
};

/* Close it whether or not this succeeds. */
enum exit_status session_open(struct session *session);
/* Takes the command's exit status, and returns what it comes to. */
enum exit_status session_close(struct session *session, enum exit_status status);

/* Reads the options' policy. It is NULL if they name none. */
enum exit_status session_read_policy(struct session *session, struct smpzone_policy **policy);

#endif
