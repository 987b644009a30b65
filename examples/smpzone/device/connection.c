#include "device/connection.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct connection *connection_open(const struct smpzone_bsg_node *node, struct problem *problem)
{
    struct connection *connection = allocate(1, sizeof *connection);

    connection->node = *node;
    if (smpzone_bsg_open(node, &connection->client) != SMPZONE_OK) {
        int error = errno;

        free(connection);
        problem_set(problem, node->path, 0, "%s%s", strerror(error),
                    error == EACCES || error == EPERM ? "; SMP needs root (CAP_SYS_RAWIO)" : "");
        return NULL;
    }
    return connection;
}

bool connection_claim(struct connection *connection, struct problem *problem)
{
    enum smpzone_status status = smpzone_bsg_claim(&connection->client);

    return status == SMPZONE_OK ||
           fail_at(problem, connection->node.path, 0, "%s",
                   status == SMPZONE_E_BUSY
                       ? "another program on this host is changing this expander"
                       : strerror(errno));
}

void connection_close(struct connection *connection)
{
    smpzone_bsg_close(&connection->client);
    free(connection);
}

static void describe_refusal(char *text, size_t size, const struct smpzone_report *report)
{
    const char *result = smpzone_result_name(report->result);

    snprintf(text, size, "%s was refused: %s (%02Xh)%s",
             smpzone_function_name(SMPZONE_REVISION_SAS2, report->function),
             result != NULL ? result : "unknown result", report->result,
             report->result == SMPZONE_RESULT_NO_MANAGEMENT_ACCESS_RIGHTS
                 ? "; give the right password with --password-file"
                 : "");
}

struct sentence explain_report(const struct connection *connection,
                               const struct smpzone_report *report)
{
    enum smpzone_status status = (enum smpzone_status)report->status;
    int error = smpzone_bsg_last_error(&connection->client);
    const char *cause = smpzone_status_string(status);
    struct sentence sentence;
    size_t used = (size_t)snprintf(
        sentence.text, sizeof sentence.text,
        "expander " ADDRESS_FORMAT " (%s): ", connection->node.sas_address, connection->node.path);
    char *text = &sentence.text[used];
    size_t size = sizeof sentence.text - used;

    if (status == SMPZONE_E_REFUSED) {
        describe_refusal(text, size, report);
    } else if (status == SMPZONE_E_LOCKED) {
        snprintf(text, size, "%s, " ADDRESS_FORMAT, cause, report->lock_holder);
    } else if (status == SMPZONE_E_ALREADY_HELD) {
        snprintf(text, size,
                 "%s (" ADDRESS_FORMAT
                 "), perhaps by a script that died with changes staged; \"" PROGRAM
                 " unlock\" drops them",
                 cause, report->lock_holder);
    } else if (status == SMPZONE_E_TRANSPORT && error != 0) {
        snprintf(text, size, "%s: %s%s", cause, strerror(error),
                 error == EPERM ? " (a timeout, or no CAP_SYS_RAWIO)" : "");
    } else if (status == SMPZONE_E_NO_ZONING) {
        snprintf(text, size, "%s: it is SAS-1.1, or not a zoning expander", cause);
    } else {
        snprintf(text, size, "%s", cause);
    }
    return sentence;
}

struct sentence explain(const struct connection *connection, enum smpzone_status status)
{
    const struct smpzone_report report = {.status = (int16_t)status,
                                          .result = connection->client.result,
                                          .function = connection->client.function};

    return explain_report(connection, &report);
}
