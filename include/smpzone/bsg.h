/** @file
 * libsmpzone-bsg: finding expanders on Linux, and reaching them through its bsg driver.
 *
 * Sending frames needs CAP_SYS_RAWIO. The megaraid_sas, aacraid and hpsa drivers show no expanders.
 */
#ifndef SMPZONE_BSG_H
#define SMPZONE_BSG_H

#include <smpzone/client.h>

#ifdef __cplusplus
extern "C" {
#endif

/** One bsg node, as sysfs describes it. An expander that two hosts reach has two. */
struct smpzone_bsg_node {
    uint64_t sas_address; /**< The expander's SAS address. */
    /**
     * That of the host port through which the node leads; 0 if unknown. sysfs does not have it
     * under smartpqi, or under pm80xx beyond the first four phys.
     */
    uint64_t host_address;
    uint32_t host;        /**< H, in `expander-H:N`. */
    uint32_t number;      /**< N. */
    char path[48];        /**< `/dev/bsg/expander-H:N`. */
    char vendor[16];      /**< From the device, without padding: escape it before showing it. */
    char product[24];     /**< Likewise. */
    char revision[8];     /**< Likewise. */
    char driver[16];      /**< The host's driver, such as `mpt3sas`; empty if unknown. */
    uint8_t reserved[24]; /**< Zero. */
};

/**
 * Lists the expanders' nodes, in order of host and then number. It sends no frame.
 * @param nodes Set to an array for smpzone_bsg_free_list(); NULL if there are none.
 * @param count Set to its length.
 * @return #SMPZONE_OK or #SMPZONE_E_SYSTEM.
 */
enum smpzone_status smpzone_bsg_list(struct smpzone_bsg_node **nodes, size_t *count);

/** Releases the @p nodes of smpzone_bsg_list(), which may be NULL. */
void smpzone_bsg_free_list(struct smpzone_bsg_node *nodes);

/**
 * Fills in @p node for the bsg node at @p path, which may be a symbolic link to one.
 * @return #SMPZONE_OK, #SMPZONE_E_NOT_EXPANDER or #SMPZONE_E_SYSTEM.
 */
enum smpzone_status smpzone_bsg_describe(const char *path, struct smpzone_bsg_node *node);

/**
 * Opens @p node, and sets @p client up to reach it. Close it with smpzone_bsg_close().
 *
 * The client follows the expander, not the node. When a link goes down, the kernel removes the node
 * and later makes another. A frame then waits up to 2 seconds for a node with the same address,
 * host and host port. If there is none, or the HBA is being reset, smpzone_client::transport_busy
 * is set.
 *
 * smpzone_client::max_frame is set where the driver has a limit. Lower it, but do not raise it.
 *
 * @return #SMPZONE_OK or #SMPZONE_E_SYSTEM.
 */
enum smpzone_status smpzone_bsg_open(const struct smpzone_bsg_node *node,
                                     struct smpzone_client *client);

/**
 * As smpzone_bsg_open(), for an expander that may have no node yet because zoning hides it.
 *
 * It does not wait, and the client can be claimed at once. The kernel looks for new expanders only
 * after a Broadcast (Change), which follows an unlock or a link reset but not an activate.
 *
 * @param neighbour   The node of any expander that is reached through the same host port.
 * @param sas_address The hidden expander's.
 * @param client      The client to set up.
 * @return #SMPZONE_OK, #SMPZONE_E_SYSTEM, or #SMPZONE_E_ARGUMENT for the address 0.
 */
enum smpzone_status smpzone_bsg_open_address(const struct smpzone_bsg_node *neighbour,
                                             uint64_t sas_address, struct smpzone_client *client);

/**
 * Fills in @p node with the one that @p client last had. Its path is empty if it has had none.
 * @return #SMPZONE_OK, or #SMPZONE_E_ARGUMENT for a client that was not opened here.
 */
enum smpzone_status smpzone_bsg_get_node(const struct smpzone_client *client,
                                         struct smpzone_bsg_node *node);

/**
 * Keeps other programs on this host from claiming the expander of @p client, until it is closed and
 * whatever becomes of its node. Claim before reading what is to be changed: the expander's own lock
 * cannot tell such programs apart.
 * @return #SMPZONE_OK, #SMPZONE_E_BUSY if another has it, #SMPZONE_E_SYSTEM, or
 *         #SMPZONE_E_ARGUMENT for a client that was not opened here.
 */
enum smpzone_status smpzone_bsg_claim(struct smpzone_client *client);

/** Closes a @p client that smpzone_bsg_open() set up. One that is zeroed or closed is left alone.
 */
void smpzone_bsg_close(struct smpzone_client *client);

/** The `errno` of the last frame that @p client, opened here, failed to exchange; 0 if none has. */
int smpzone_bsg_last_error(const struct smpzone_client *client);

#ifdef __cplusplus
}
#endif
#endif
