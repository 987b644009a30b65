#include "domain/device/connection.h"

#include "domain/device/nodes.h"
#include "domain/device/trace.h"

#include <errno.h>
#include <string.h>

/* Some mean something else from a bsg node than they usually do. */
static const char *describe_errno(int error)
{
    switch (error) {
    case ENODEV:
        return "the kernel has no node for it now";
    case EFAULT:
        return "the HBA is being reset";
    case EBUSY:
        return "another program on this host has claimed it";
    case 0:
        return "nothing came back";
    default:
        return strerror(error);
    }
}

static bool is_own(const struct connection *connection)
{
    return connection->wiring->own_count != 0;
}

/* What the caller says of the last frame that its own client lost, or NULL. */
static const char *own_cause(const struct connection *connection)
{
    const struct wiring *wiring = connection->wiring;

    return is_own(connection) && wiring->callbacks.explain_loss != NULL
               ? wiring->callbacks.explain_loss(wiring->context,
                                                wiring->own[connection->node.number].client)
               : NULL;
}

static int last_error(const struct connection *connection)
{
    return is_own(connection) ? 0 : smpzone_bsg_last_error(&connection->carrier);
}

static const char *describe_loss(const struct connection *connection)
{
    const char *cause = own_cause(connection);

    return cause != NULL ? cause : describe_errno(last_error(connection));
}

static void beat(const struct connection *connection)
{
    if (connection->node.sas_address != 0) {
        report_activity(connection->wiring, connection->node.sas_address);
    }
}

static enum smpzone_status exchange(void *context, const uint8_t *request, size_t request_length,
                                    uint8_t *response, size_t *response_length)
{
    struct connection *connection = context;
    const struct smpzone_client *carrier = &connection->carrier;

    beat(connection);
    trace_request(connection->wiring, &connection->node, request, request_length);
    enum smpzone_status status = carrier->transport->exchange(
        carrier->context, request, request_length, response, response_length);
    connection->has_broken = status == SMPZONE_E_SYSTEM && is_own(connection);
    if (status == SMPZONE_OK) {
        trace_response(connection->wiring, &connection->node, request, response, *response_length);
    } else {
        trace_loss(connection->wiring, describe_loss(connection));
    }
    return status;
}

static void wait_ms(void *context, uint32_t ms)
{
    const struct connection *connection = context;

    beat(connection);
    connection->carrier.transport->wait(connection->carrier.context, ms);
}

static const struct smpzone_transport transport = {.exchange = exchange, .wait = wait_ms};

void connection_hang_up(struct connection *connection)
{
    if (!is_own(connection)) {
        smpzone_bsg_close(&connection->carrier);
    }
}

static void finish_connection(void *block)
{
    connection_hang_up(block);
}

struct connection *connection_open(struct heap *heap, const struct smpzone_bsg_node *node,
                                   struct wiring *wiring, struct problem *problem)
{
    struct connection *connection = heap_hold(heap, sizeof *connection, finish_connection);

    connection->node = *node;
    connection->wiring = wiring;
    if (is_own(connection)) {
        connection->carrier = *wiring->own[node->number].client;
    } else if (unless_out_of_memory(heap, smpzone_bsg_open(node, &connection->carrier)) !=
               SMPZONE_OK) {
        int error = errno;

        heap_release(connection);
        problem_set(problem, node->path, 0, "%s%s", strerror(error),
                    error == EACCES || error == EPERM ? "; SMP needs root (CAP_SYS_RAWIO)" : "");
        return NULL;
    }
    smpzone_client_init(&connection->client, &transport, connection, node->sas_address,
                        node->host_address);
    connection->client.revision = (uint8_t)wiring->revision;
    uint16_t of_driver = connection->carrier.max_frame;
    connection->client.max_frame =
        wiring->max_frame != 0 && (of_driver == 0 || wiring->max_frame < of_driver)
            ? wiring->max_frame
            : of_driver;
    return connection;
}

bool connection_claim(struct connection *connection, struct problem *problem)
{
    enum smpzone_status status =
        is_own(connection) ? SMPZONE_OK : smpzone_bsg_claim(&connection->carrier);

    return status == SMPZONE_OK ||
           fail_at(problem, connection->node.path, 0, "%s",
                   status == SMPZONE_E_BUSY
                       ? "another program on this host is changing this expander"
                       : strerror(errno));
}

static void finish_client(void *block)
{
    smpzone_bsg_close(block);
}

bool connection_await(struct heap *heap, const struct connection *neighbour, uint64_t address)
{
    struct smpzone_client *client = heap_hold(heap, sizeof *client, finish_client);
    struct smpzone_report_general_response general;
    enum smpzone_status status = SMPZONE_E_TRANSPORT;

    if (unless_out_of_memory(heap, smpzone_bsg_open_address(&neighbour->node, address, client)) ==
        SMPZONE_OK) {
        client->revision = neighbour->client.revision;
        status = smpzone_manager_probe(client, &general);
        smpzone_bsg_close(client);
    }
    heap_release(client);
    return status != SMPZONE_E_TRANSPORT && status != SMPZONE_E_RESPONSE;
}

void connection_close(struct connection *connection)
{
    connection_hang_up(connection);
    heap_release(connection);
}

/* Revision 2006 says ZONE VIOLATION. */
bool lacks_rights(int status, unsigned function, unsigned result)
{
    return status == SMPZONE_E_REFUSED &&
           (result == SMPZONE_RESULT_NO_MANAGEMENT_ACCESS_RIGHTS ||
            (result == SMPZONE_RESULT_ZONE_VIOLATION &&
             (function == SMPZONE_FN_ZONE_LOCK || function == SMPZONE_FN_CONFIGURE_PASSWORD)));
}

static void describe_refusal(char *text, size_t size, enum smpzone_revision revision,
                             const struct smpzone_report *report)
{
    const char *result = smpzone_result_name(report->result);

    snprintf(text, size, "%s was refused: %s (%02Xh)%s",
             smpzone_function_name(revision, report->function),
             result != NULL ? result : "unknown result", report->result,
             lacks_rights(report->status, report->function, report->result)
                 ? "; give the right password with --password-file"
             : revision != SMPZONE_REVISION_SAS2 &&
                     report->result == SMPZONE_RESULT_UNKNOWN_FUNCTION
                 ? "; is --revision right?"
                 : "");
}

static bool may_be_too_long(const struct connection *connection,
                            const struct smpzone_report *report)
{
    return connection->wiring->max_frame == 0 && !connection->has_broken &&
           (report->function == SMPZONE_FN_DISCOVER_LIST ||
            report->function == SMPZONE_FN_REPORT_TABLE ||
            report->function == SMPZONE_FN_CONFIGURE_TABLE);
}

struct sentence explain_report(const struct connection *connection,
                               const struct smpzone_report *report)
{
    enum smpzone_status status = (enum smpzone_status)report->status;
    int error = last_error(connection);
    const char *cause = smpzone_status_string(status);
    struct sentence sentence;
    size_t used =
        connection->node.sas_address == 0
            ? 0 /* it has yet to be identified */
            : (size_t)snprintf(sentence.text, sizeof sentence.text,
                               "expander " ADDRESS_FORMAT " (%s): ", connection->node.sas_address,
                               connection->node.path);
    char *text = &sentence.text[used];
    size_t size = sizeof sentence.text - used;

    if (status == SMPZONE_E_REFUSED) {
        describe_refusal(text, size, connection->wiring->revision, report);
    } else if (status == SMPZONE_E_LOCKED && report->lock_holder != 0) {
        snprintf(text, size, "%s, " ADDRESS_FORMAT, cause, report->lock_holder);
    } else if (status == SMPZONE_E_ALREADY_HELD) {
        snprintf(
            text, size,
            "%s (" ADDRESS_FORMAT
            "), perhaps by a script that died with changes staged; \"smpzone unlock\" drops them",
            cause, report->lock_holder);
    } else if (status == SMPZONE_E_TRANSPORT && (is_own(connection) || error != 0)) {
        snprintf(text, size, "%s: %s%s%s", cause, describe_loss(connection),
                 error == EPERM ? " (a timeout, or no CAP_SYS_RAWIO)" : "",
                 may_be_too_long(connection, report)
                     ? "; if only long frames are lost, pass --max-frame 512"
                     : "");
    } else if (status == SMPZONE_E_DRAFT_REVISION) {
        snprintf(text, size,
                 "it speaks a draft revision, not sas2; say which with --revision 07-305r2, "
                 "07-305r0 or 2006");
    } else if (status == SMPZONE_E_REVISION) {
        snprintf(text, size, "it speaks a later revision than --revision %s",
                 smpzone_revision_name(connection->wiring->revision));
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
