/* One request and its response. */
#include <smpzone/client.h>

#include <string.h>

void smpzone_client_init(struct smpzone_client *client, const struct smpzone_transport *transport,
                         void *context, uint64_t expander_address, uint64_t host_address)
{
    memset(client, 0, sizeof *client);
    client->transport = transport;
    client->context = context;
    client->expander_address = expander_address;
    client->host_address = host_address;
}

/* Drivers can report success for a frame that never arrived, so the response must prove itself. */
static enum smpzone_status receive(struct smpzone_client *client, size_t length,
                                   struct smpzone_response *response)
{
    if (length > sizeof client->response ||
        smpzone_response_decode((enum smpzone_revision)client->revision, client->response, length,
                                response) != SMPZONE_OK ||
        response->function != client->function) {
        memset(response, 0, sizeof *response);
        return SMPZONE_E_RESPONSE;
    }
    client->result = response->result;
    return response->result == SMPZONE_RESULT_ACCEPTED ? SMPZONE_OK : SMPZONE_E_REFUSED;
}

/* ALLOCATED RESPONSE LENGTH keeps the response within the client's limit. */
static enum smpzone_status encode(struct smpzone_client *client, struct smpzone_request request,
                                  size_t *length)
{
    size_t limit = client->max_frame != 0 ? client->max_frame : SMPZONE_FRAME_MAX;

    if (limit < SMPZONE_CLIENT_FRAME_MIN) {
        return SMPZONE_E_ARGUMENT;
    }
    size_t dwords = (limit - SMPZONE_HEADER_SIZE) / 4U;
    if (client->revision == SMPZONE_REVISION_SAS2 && request.allocated_response_length > dwords) {
        request.allocated_response_length = (uint8_t)dwords;
    }
    enum smpzone_status status =
        smpzone_request_encode((enum smpzone_revision)client->revision, &request, client->request,
                               sizeof client->request, length);
    return status == SMPZONE_OK && *length > limit ? SMPZONE_E_FRAME_LENGTH : status;
}

enum smpzone_status smpzone_client_call(struct smpzone_client *client,
                                        const struct smpzone_request *request,
                                        struct smpzone_response *response)
{
    size_t request_length = 0;
    size_t response_length = 0;
    enum smpzone_status status = encode(client, *request, &request_length);

    memset(response, 0, sizeof *response);
    client->function = request->function;
    client->result = SMPZONE_RESULT_ACCEPTED;
    if (status != SMPZONE_OK) {
        return status;
    }
    memset(client->response, 0, sizeof client->response);
    status = client->transport->exchange(client->context, client->request, request_length,
                                         client->response, &response_length);
    client->transport_busy = status == SMPZONE_E_BUSY;
    memset(client->request, 0, request_length); /* it may have held a password */
    return status == SMPZONE_OK ? receive(client, response_length, response) : SMPZONE_E_TRANSPORT;
}

static enum smpzone_status call(struct smpzone_client *client, enum smpzone_function function,
                                const void *in, size_t in_size, void *out, size_t out_size)
{
    struct smpzone_request request = {
        .function = (uint8_t)function,
        .allocated_response_length = out != NULL ? SMPZONE_WHOLE_RESPONSE : 0,
    };
    struct smpzone_response response;

    if (in != NULL) {
        memcpy(&request.body, in, in_size);
    }
    enum smpzone_status status = smpzone_client_call(client, &request, &response);
    if (out != NULL) {
        memcpy(out, &response.body, out_size);
    }
    return status;
}

enum smpzone_status smpzone_client_report_general(struct smpzone_client *client,
                                                  struct smpzone_report_general_response *response)
{
    return call(client, SMPZONE_FN_REPORT_GENERAL, NULL, 0, response, sizeof *response);
}

enum smpzone_status
smpzone_client_report_manufacturer(struct smpzone_client *client,
                                   struct smpzone_report_manufacturer_response *response)
{
    return call(client, SMPZONE_FN_REPORT_MANUFACTURER, NULL, 0, response, sizeof *response);
}

enum smpzone_status smpzone_client_report_table(struct smpzone_client *client,
                                                const struct smpzone_report_table_request *request,
                                                struct smpzone_report_table_response *response)
{
    return call(client, SMPZONE_FN_REPORT_TABLE, request, sizeof *request, response,
                sizeof *response);
}

enum smpzone_status
smpzone_client_report_password(struct smpzone_client *client,
                               const struct smpzone_report_password_request *request,
                               struct smpzone_report_password_response *response)
{
    return call(client, SMPZONE_FN_REPORT_PASSWORD, request, sizeof *request, response,
                sizeof *response);
}

enum smpzone_status smpzone_client_discover(struct smpzone_client *client,
                                            const struct smpzone_discover_request *request,
                                            struct smpzone_discover_response *response)
{
    return call(client, SMPZONE_FN_DISCOVER, request, sizeof *request, response, sizeof *response);
}

enum smpzone_status
smpzone_client_discover_list(struct smpzone_client *client,
                             const struct smpzone_discover_list_request *request,
                             struct smpzone_discover_list_response *response)
{
    return call(client, SMPZONE_FN_DISCOVER_LIST, request, sizeof *request, response,
                sizeof *response);
}

enum smpzone_status
smpzone_client_report_routes(struct smpzone_client *client,
                             const struct smpzone_report_routes_request *request,
                             struct smpzone_report_routes_response *response)
{
    return call(client, SMPZONE_FN_REPORT_ROUTES, request, sizeof *request, response,
                sizeof *response);
}

enum smpzone_status
smpzone_client_enable_disable(struct smpzone_client *client,
                              const struct smpzone_enable_disable_request *request)
{
    return call(client, SMPZONE_FN_ENABLE_DISABLE, request, sizeof *request, NULL, 0);
}

enum smpzone_status
smpzone_client_zoned_broadcast(struct smpzone_client *client,
                               const struct smpzone_zoned_broadcast_request *request)
{
    return call(client, SMPZONE_FN_ZONED_BROADCAST, request, sizeof *request, NULL, 0);
}

enum smpzone_status smpzone_client_zone_lock(struct smpzone_client *client,
                                             const struct smpzone_zone_lock_request *request,
                                             struct smpzone_zone_lock_response *response)
{
    return call(client, SMPZONE_FN_ZONE_LOCK, request, sizeof *request, response, sizeof *response);
}

enum smpzone_status
smpzone_client_zone_activate(struct smpzone_client *client,
                             const struct smpzone_zone_activate_request *request)
{
    return call(client, SMPZONE_FN_ZONE_ACTIVATE, request, sizeof *request, NULL, 0);
}

enum smpzone_status smpzone_client_zone_unlock(struct smpzone_client *client,
                                               const struct smpzone_zone_unlock_request *request)
{
    return call(client, SMPZONE_FN_ZONE_UNLOCK, request, sizeof *request, NULL, 0);
}

enum smpzone_status
smpzone_client_configure_password(struct smpzone_client *client,
                                  const struct smpzone_configure_password_request *request)
{
    return call(client, SMPZONE_FN_CONFIGURE_PASSWORD, request, sizeof *request, NULL, 0);
}

enum smpzone_status
smpzone_client_configure_phys(struct smpzone_client *client,
                              const struct smpzone_configure_phys_request *request)
{
    return call(client, SMPZONE_FN_CONFIGURE_PHYS, request, sizeof *request, NULL, 0);
}

enum smpzone_status
smpzone_client_configure_table(struct smpzone_client *client,
                               const struct smpzone_configure_table_request *request)
{
    return call(client, SMPZONE_FN_CONFIGURE_TABLE, request, sizeof *request, NULL, 0);
}

enum smpzone_status smpzone_client_phy_control(struct smpzone_client *client,
                                               const struct smpzone_phy_control_request *request)
{
    return call(client, SMPZONE_FN_PHY_CONTROL, request, sizeof *request, NULL, 0);
}

enum smpzone_status
smpzone_client_report_zone_permission(struct smpzone_client *client,
                                      const struct smpzone_report_table_request *request,
                                      struct smpzone_report_table_response *response)
{
    return client->revision == SMPZONE_REVISION_2006
               ? smpzone_client_report_table(client, request, response)
               : SMPZONE_E_FUNCTION;
}

enum smpzone_status
smpzone_client_configure_phy_zone(struct smpzone_client *client,
                                  const struct smpzone_configure_phys_request *request)
{
    return client->revision == SMPZONE_REVISION_2006
               ? smpzone_client_configure_phys(client, request)
               : SMPZONE_E_FUNCTION;
}

enum smpzone_status smpzone_client_activate_zone_update(struct smpzone_client *client)
{
    return client->revision == SMPZONE_REVISION_2006
               ? call(client, SMPZONE_FN_ZONE_ACTIVATE, NULL, 0, NULL, 0)
               : SMPZONE_E_FUNCTION;
}
