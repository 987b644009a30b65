/** @file
 * The host's side of SMP: one typed call for each function, over a transport callback.
 *
 * Each call sends one frame, in the client's revision, and never retries. manager.h builds whole
 * jobs out of them.
 */
#ifndef SMPZONE_CLIENT_H
#define SMPZONE_CLIENT_H

#include <smpzone/codec.h>

#ifdef __cplusplus
extern "C" {
#endif

/** How frames reach an expander. Neither callback may use the client that called it. */
struct smpzone_transport {
    /**
     * Sends `request` and blocks for the response. Neither has a CRC. `response` comes zeroed and
     * holds #SMPZONE_FRAME_MAX bytes. Set `response_length` to the bytes received, or to that
     * maximum if the hardware does not say. Any error counts as "outcome unknown". Return
     * #SMPZONE_E_BUSY while the way is down for a time, as in an HBA reset: the manager then keeps
     * trying for a minute, even where it only reads.
     */
    enum smpzone_status (*exchange)(void *context, const uint8_t *request, size_t request_length,
                                    uint8_t *response, size_t *response_length);
    /** Sleeps for about `ms` milliseconds. The manager's time limits are sums of these waits. */
    void (*wait)(void *context, uint32_t ms);
    /** NULL. */
    void (*reserved[2])(void);
};

/** The least that smpzone_client::max_frame may be: room for a DISCOVER response. */
#define SMPZONE_CLIENT_FRAME_MIN 128U

/** The way from one host port to one expander. Set it up with smpzone_client_init(). */
struct smpzone_client {
    const struct smpzone_transport *transport; /**< The callbacks. */
    void *context;                             /**< Passed to them. */
    uint64_t expander_address;                 /**< The expander's SAS address: its identity. */
    uint64_t host_address;                     /**< The host port's SAS address; 0 if unknown. */
    uint16_t result;                           /**< The last response's #smpzone_result. */
    uint8_t function;                          /**< The last request's #smpzone_function. */
    bool transport_busy; /**< The transport's last answer was #SMPZONE_E_BUSY. */
    /**
     * No request or response may be longer than this, without its CRC. It is 0 for no limit, or at
     * least #SMPZONE_CLIENT_FRAME_MIN. The manager pages to suit; a typed call's response is cut,
     * but for a draft's, which comes whole.
     */
    uint16_t max_frame;
    uint8_t revision;                    /**< The expander's #smpzone_revision; 0 is `sas2`. */
    uint8_t reserved[25];                /**< Zero. */
    uint8_t request[SMPZONE_FRAME_MAX];  /**< Private. */
    uint8_t response[SMPZONE_FRAME_MAX]; /**< Private. Lists point here until the next call. */
};

/** Sets @p client up with the members of the same names. It sends nothing. */
void smpzone_client_init(struct smpzone_client *client, const struct smpzone_transport *transport,
                         void *context, uint64_t expander_address, uint64_t host_address);

/**
 * Sends any @p request through @p client, and decodes its @p response.
 *
 * @retval SMPZONE_OK          The expander accepted it.
 * @retval SMPZONE_E_REFUSED   It did not: see smpzone_client::result.
 * @retval SMPZONE_E_TRANSPORT Nothing came back. The request may have run.
 * @retval SMPZONE_E_RESPONSE  What came back was not a response to it. The request may have run.
 * @return Or, with nothing sent, an error of smpzone_request_encode(), #SMPZONE_E_FRAME_LENGTH for
 *         a request over smpzone_client::max_frame, or #SMPZONE_E_ARGUMENT if that is too small.
 */
enum smpzone_status smpzone_client_call(struct smpzone_client *client,
                                        const struct smpzone_request *request,
                                        struct smpzone_response *response);

/** @name Typed calls
 * Each is smpzone_client_call() for one function, and asks for the whole response.
 * @{ */

/** REPORT GENERAL. */
enum smpzone_status smpzone_client_report_general(struct smpzone_client *client,
                                                  struct smpzone_report_general_response *response);

/** REPORT MANUFACTURER INFORMATION. */
enum smpzone_status
smpzone_client_report_manufacturer(struct smpzone_client *client,
                                   struct smpzone_report_manufacturer_response *response);

/** REPORT ZONE PERMISSION TABLE. */
enum smpzone_status smpzone_client_report_table(struct smpzone_client *client,
                                                const struct smpzone_report_table_request *request,
                                                struct smpzone_report_table_response *response);

/** REPORT ZONE MANAGER PASSWORD. */
enum smpzone_status
smpzone_client_report_password(struct smpzone_client *client,
                               const struct smpzone_report_password_request *request,
                               struct smpzone_report_password_response *response);

/** DISCOVER. */
enum smpzone_status smpzone_client_discover(struct smpzone_client *client,
                                            const struct smpzone_discover_request *request,
                                            struct smpzone_discover_response *response);

/** DISCOVER LIST. */
enum smpzone_status
smpzone_client_discover_list(struct smpzone_client *client,
                             const struct smpzone_discover_list_request *request,
                             struct smpzone_discover_list_response *response);

/** REPORT EXPANDER ROUTE TABLE LIST. */
enum smpzone_status
smpzone_client_report_routes(struct smpzone_client *client,
                             const struct smpzone_report_routes_request *request,
                             struct smpzone_report_routes_response *response);

/** ENABLE DISABLE ZONING. */
enum smpzone_status
smpzone_client_enable_disable(struct smpzone_client *client,
                              const struct smpzone_enable_disable_request *request);

/** ZONED BROADCAST. */
enum smpzone_status
smpzone_client_zoned_broadcast(struct smpzone_client *client,
                               const struct smpzone_zoned_broadcast_request *request);

/** ZONE LOCK. The response names the holder after ZONE LOCK VIOLATION too. */
enum smpzone_status smpzone_client_zone_lock(struct smpzone_client *client,
                                             const struct smpzone_zone_lock_request *request,
                                             struct smpzone_zone_lock_response *response);

/** ZONE ACTIVATE. */
enum smpzone_status
smpzone_client_zone_activate(struct smpzone_client *client,
                             const struct smpzone_zone_activate_request *request);

/** ZONE UNLOCK. */
enum smpzone_status smpzone_client_zone_unlock(struct smpzone_client *client,
                                               const struct smpzone_zone_unlock_request *request);

/** CONFIGURE ZONE MANAGER PASSWORD. */
enum smpzone_status
smpzone_client_configure_password(struct smpzone_client *client,
                                  const struct smpzone_configure_password_request *request);

/** CONFIGURE ZONE PHY INFORMATION. */
enum smpzone_status
smpzone_client_configure_phys(struct smpzone_client *client,
                              const struct smpzone_configure_phys_request *request);

/** CONFIGURE ZONE PERMISSION TABLE. */
enum smpzone_status
smpzone_client_configure_table(struct smpzone_client *client,
                               const struct smpzone_configure_table_request *request);

/** PHY CONTROL. */
enum smpzone_status smpzone_client_phy_control(struct smpzone_client *client,
                                               const struct smpzone_phy_control_request *request);

/** @}
 * @name Revision 2006
 * Its own three functions. The calls above send these too, in the place of their later equivalents.
 * For a client of another revision they give #SMPZONE_E_FUNCTION.
 * @{ */

/** REPORT ZONE PERMISSION (03h), for the current or the shadow table. */
enum smpzone_status
smpzone_client_report_zone_permission(struct smpzone_client *client,
                                      const struct smpzone_report_table_request *request,
                                      struct smpzone_report_table_response *response);

/**
 * CONFIGURE PHY ZONE (94h). **Without the lock it changes current values at once.** If it is
 * refused under the lock, the proposal requires the caller to unlock.
 */
enum smpzone_status
smpzone_client_configure_phy_zone(struct smpzone_client *client,
                                  const struct smpzone_configure_phys_request *request);

/** ACTIVATE ZONE UPDATE (84h), which has no fields. */
enum smpzone_status smpzone_client_activate_zone_update(struct smpzone_client *client);

/** @} */

#ifdef __cplusplus
}
#endif
#endif
