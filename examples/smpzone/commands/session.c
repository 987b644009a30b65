#include "commands/session.h"

#include "commands/dialogue.h"
#include "common/memory.h"
#include "common/notation.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static bool set_up_via(struct session *session, struct problem *problem)
{
    const struct options *options = session->options;
    uint64_t timeout_s = VIA_TIMEOUT_S;
    uint64_t address = 0;

    if (options->via == NULL) {
        return options->via_timeout == NULL || fail_with(problem, "--via-timeout needs --via");
    }
    if (options->via[strspn(options->via, " \t")] == '\0') {
        return fail_with(problem, "--via needs a command");
    }
    if (options->via_timeout != NULL &&
        (!parse_number(options->via_timeout, VIA_TIMEOUT_MAX_S, &timeout_s) || timeout_s == 0)) {
        return fail_with(problem,
                         "--via-timeout is a number of seconds from 1 to %u, not \"%.60s\"",
                         VIA_TIMEOUT_MAX_S, options->via_timeout);
    }
    for (size_t i = 0; i < options->operand_count; i++) {
        if (!parse_address(options->operands[i], &address)) {
            return fail_with(problem, "with --via, a DEVICE can only be a SAS address; quote a "
                                      "command that has arguments");
        }
    }
    session->via = via_new(options->via, (unsigned)timeout_s);
    smpzone_client_init(&session->via_client, &via_transport, session->via, 0, 0);
    return true;
}

static bool make_domain(struct session *session, struct problem *problem)
{
    const struct options *options = session->options;
    const struct smpzone_domain_callbacks callbacks = dialogue_for(options);
    uint64_t limit = 0;

    if (options->max_frame != NULL && (!parse_number(options->max_frame, UINT16_MAX, &limit) ||
                                       limit < SMPZONE_CLIENT_FRAME_MIN)) {
        return fail_with(problem, "--max-frame is a number of bytes from %u to %u, not \"%.60s\"",
                         SMPZONE_CLIENT_FRAME_MIN, SMPZONE_FRAME_MAX, options->max_frame);
    }
    if (options->revision != NULL && !parse_revision(options->revision, &session->revision)) {
        return fail_with(problem, "--revision is " REVISION_HINT ", not \"%.60s\"",
                         options->revision);
    }
    if (!smpzone_revision_is_supported(session->revision)) {
        return fail_with(problem, "this build leaves the draft revisions out");
    }
    session->domain = smpzone_domain_new(&(struct smpzone_domain_options){
        .callbacks = &callbacks,
        .context = session,
        .max_frame = (uint16_t)(limit < SMPZONE_FRAME_MAX ? limit : SMPZONE_FRAME_MAX),
        .revision = (uint8_t)session->revision,
        .brief_json = !options->json,
        .scope = options->all ? SMPZONE_SCOPE_PRESENT : SMPZONE_SCOPE_NAMED});
    if (session->domain == NULL) {
        heap_exhausted(NULL);
    }
    return true;
}

static bool open_trace(struct session *session, struct problem *problem)
{
    const char *path = session->options->trace;

    if (path == NULL) {
        return true;
    }
    session->trace = strcmp(path, "-") == 0 ? stderr : fopen(path, "w");
    return session->trace != NULL || fail_at(problem, path, 0, "%s", strerror(errno));
}

static bool succeeds(struct session *session, enum smpzone_status status)
{
    return output_take(session->output, session->domain, status) == EXIT_DONE;
}

static bool add_mapping(struct session *session, const char *text)
{
    char *old = copy_text(text);
    size_t length = strcspn(old, "=");
    uint64_t from = 0;
    uint64_t to = 0;

    old[length] = '\0';
    bool ok =
        text[length] == '=' && parse_address(old, &from) && parse_address(&text[length + 1], &to);
    free(old);
    return ok ? succeeds(session, smpzone_domain_map_address(session->domain, from, to))
              : fail_with(&session->output->problem,
                          "--map takes OLD=NEW, two SAS addresses, not \"%.80s\"", text);
}

static bool add_host_address(struct session *session, const char *text)
{
    uint64_t address = 0;

    return parse_address(text, &address)
               ? succeeds(session, smpzone_domain_add_host_address(session->domain, address))
               : fail_with(&session->output->problem,
                           "--host-address: \"%.60s\" is not a SAS address: write " ADDRESS_HINT,
                           text);
}

static bool pass_options_on(struct session *session)
{
    const struct options *options = session->options;
    struct smpzone_domain *domain = session->domain;
    bool ok = session->via == NULL ||
              succeeds(session, smpzone_domain_add_client(domain, &session->via_client, "--via"));

    for (size_t i = 0; ok && i < options->operand_count; i++) {
        ok = succeeds(session, smpzone_domain_choose(domain, options->operands[i]));
    }
    for (size_t i = 0; ok && i < options->maps.count; i++) {
        ok = add_mapping(session, options->maps.all[i]);
    }
    for (size_t i = 0; ok && i < options->host_addresses.count; i++) {
        ok = add_host_address(session, options->host_addresses.all[i]);
    }
    return ok && (options->password_file == NULL ||
                  succeeds(session, smpzone_domain_read_password(domain, options->password_file)));
}

enum exit_status session_open(struct session *session)
{
    struct problem *problem = &session->output->problem;

    return set_up_via(session, problem) && make_domain(session, problem) &&
                   open_trace(session, problem) && pass_options_on(session)
               ? EXIT_DONE
               : EXIT_USAGE;
}

/* A command that was given up is a failure, and the cause of whatever else went wrong after it. */
static enum exit_status close_via(struct via *via, enum exit_status status, struct problem *problem)
{
    const char *fault = via_fault(via);
    const struct problem effect = *problem;

    if (fault != NULL && status != EXIT_FAILED && status != EXIT_USAGE) {
        status = give_up(problem, EXIT_FAILED, "%s", fault);
    } else if (fault != NULL && strstr(effect.text, fault) == NULL) {
        status = give_up(problem, EXIT_FAILED, "%s; after that, %s", fault, effect.text);
    }
    via_free(via);
    return status;
}

/* A trace that could not be written does not undo what the command did. */
enum exit_status session_close(struct session *session, enum exit_status status)
{
    FILE *trace = session->trace;

    smpzone_domain_free(session->domain);
    if (trace != NULL && trace != stderr && (ferror(trace) | fclose(trace)) != 0) {
        output_warn(session->output, "%s: the trace could not be written whole",
                    session->options->trace);
    }
    free(session->announcements);
    return close_via(session->via, status, &session->output->problem);
}

enum exit_status session_read_policy(struct session *session, struct smpzone_policy **policy)
{
    const struct options *options = session->options;

    *policy = NULL;
    if (options->file == NULL) {
        return options->maps.count == 0
                   ? EXIT_DONE
                   : give_up(&session->output->problem, EXIT_USAGE,
                             "--map needs a policy or a backup to map addresses in");
    }
    return output_take(session->output, session->domain,
                       smpzone_policy_read(session->domain, options->file, NULL, 0, policy));
}
