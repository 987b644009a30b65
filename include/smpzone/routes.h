/** @file
 * The zoning expander route table of 07-305r2 4.9.2. Optional: it costs nothing unless it is
 * called.
 *
 * Firmware's self-configuration says which addresses lie beyond which phys. An entry is an address,
 * a set of phys and a zone group. Entries are kept in order of address, and numbered from 0.
 *
 * An address lies behind one port. A phy is *of another port* than one whose link is up if it has
 * had a link reset, unless the last resets of both found the same SAS device.
 *
 * An entry's *live phy* is the lowest of its phys whose link is up. Its *group in force* is worked
 * out at each use, so it follows every activate and link event at once:
 *
 * | The live phy is | The group in force is |
 * |---|---|
 * | Outside the ZPSDS | That phy's current group, which stands for all that lies beyond it |
 * | Inside the ZPSDS | The group last given to smpzone_routes_add() |
 * | Missing | 0, and nothing is routed |
 *
 * So only the second kind can be out of date, and the expander at the ZPSDS's edge judges such a
 * connection again by its own phy. Add those entries anew after each Broadcast (Change).
 *
 * Calls on a route table must not overlap with each other or with calls on its expander. None calls
 * for a poll. The expander's callbacks may make any of them but smpzone_routes_handle().
 */
#ifndef SMPZONE_ROUTES_H
#define SMPZONE_ROUTES_H

#include <smpzone/expander.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A route table. Opaque; it lives in the caller's memory, and must not be moved. */
struct smpzone_routes;

/**
 * The bytes of memory, at any alignment, for @p addresses entries on an expander of @p phys phys.
 * A constant expression.
 */
#define SMPZONE_ROUTES_SIZE(addresses, phys) \
    ((size_t)(addresses) * (9U + ((phys) + 7U) / 8U) + 16U + 4U * sizeof(void *))

/**
 * Makes an empty route table.
 *
 * @param routes    Set to the new table, or to NULL on an error.
 * @param memory    Where it lives. There is nothing to release.
 * @param size      The size of @p memory: at least SMPZONE_ROUTES_SIZE().
 * @param addresses The most entries that it will hold: MAXIMUM NUMBER OF ROUTED SAS ADDRESSES.
 * @param expander  Its expander. Make the table anew whenever that is powered on.
 * @return #SMPZONE_OK or #SMPZONE_E_SPACE.
 */
enum smpzone_status smpzone_routes_init(struct smpzone_routes **routes, void *memory, size_t size,
                                        uint16_t addresses,
                                        const struct smpzone_expander *expander);

/**
 * Adds @p phy to the entry for @p address in @p routes, making one if there is none, and sets the
 * entry's group to @p zone_group. Call it for each phy of a wide port. If the link of @p phy is up,
 * the entry loses its phys of other ports, whether they are up or not: the address has moved.
 * @return #SMPZONE_OK; #SMPZONE_E_ARGUMENT for address 0, no such phy or a group past the table; or
 *         #SMPZONE_E_SPACE if the table is full.
 */
enum smpzone_status smpzone_routes_add(struct smpzone_routes *routes, uint64_t address, uint8_t phy,
                                       uint8_t zone_group);

/** Removes the entry for @p address from @p routes, if there is one. */
void smpzone_routes_remove(struct smpzone_routes *routes, uint64_t address);

/** Takes @p phy out of every entry of @p routes, and removes those that are left with no phy. */
void smpzone_routes_remove_phy(struct smpzone_routes *routes, uint8_t phy);

/**
 * Judges a connection by its destination address.
 *
 * If a SAS device of that address is attached, this is smpzone_expander_connect() to the lowest
 * such phy. Otherwise it is smpzone_expander_connect_routed() with the group in force of the
 * address's entry. With no entry either, it is smpzone_expander_connect() to the lowest phy whose
 * SATA device was reported with that address, unless that is 0. Whether the destination lies in the
 * source's own port is for firmware to see.
 *
 * @param routes            The route table.
 * @param source_phy        Where the OPEN frame came in, or #SMPZONE_PHY_SELF.
 * @param source_zone_group The frame's SOURCE ZONE GROUP, which counts on an inside phy only.
 * @param address           The frame's DESTINATION SAS ADDRESS.
 * @param destination_phy   Set to the phy that was judged, or to #SMPZONE_PHY_SELF if none was.
 * @return The verdict, which is #SMPZONE_OPEN_NO_ROUTE without an entry or a live phy. Firmware
 * then tries its subtractive port with smpzone_expander_connect().
 */
enum smpzone_verdict smpzone_routes_connect(const struct smpzone_routes *routes, uint8_t source_phy,
                                            uint8_t source_zone_group, uint64_t address,
                                            uint8_t *destination_phy);

/**
 * Reads an entry, for hardware that has a route table of its own. Program them all again from the
 * `activate` and `phy_changed` callbacks.
 *
 * The bit map leaves out phys of another port than the live phy's, as when one lane has been
 * recabled. The group in force says nothing of what lies beyond those.
 *
 * @param routes       The route table.
 * @param index        Which entry.
 * @param starting_phy The first of the 48 phys that the bit map shows, whether they are up or not.
 * @param entry        Set to the entry, with its group in force; to zeros on an error.
 * @return #SMPZONE_OK, or #SMPZONE_E_ARGUMENT past the last entry or for no such phy.
 */
enum smpzone_status smpzone_routes_get(const struct smpzone_routes *routes, size_t index,
                                       uint8_t starting_phy,
                                       struct smpzone_route_descriptor *entry);

/**
 * Answers REPORT EXPANDER ROUTE TABLE LIST, for any requester. Offer it what
 * smpzone_expander_handle() calls #SMPZONE_NOT_MINE; the statuses mean the same as there.
 *
 * The results are, in order: BUSY while the expander is loading, 03h, and PHY DOES NOT EXIST for
 * the starting phy. The list has the entries from the starting index, as smpzone_routes_get() gives
 * them but with no phy left out, and at most 62. An empty list has 0 for its first and last index.
 * SELF CONFIGURING comes from the `report_general` callback.
 *
 * The route table change count starts at 1, rises by one with each call that adds, changes or
 * removes anything, and wraps to 1. A change of a group in force shows in ZONE CONFIGURING and the
 * expander change count, as any change of zoning does.
 *
 * @param routes          The route table.
 * @param request         The request, without its CRC.
 * @param request_length  Its length.
 * @param response        Where the response goes. It may be the request's buffer.
 * @param response_size   The size of @p response: at least #SMPZONE_FRAME_MAX.
 * @param response_length Set to the response's length, or to 0 if there is none.
 * @return #SMPZONE_OK, #SMPZONE_NOT_MINE, #SMPZONE_E_FRAME_SHORT, #SMPZONE_E_FRAME_TYPE or
 *         #SMPZONE_E_SPACE.
 */
enum smpzone_status smpzone_routes_handle(const struct smpzone_routes *routes,
                                          const uint8_t *request, size_t request_length,
                                          uint8_t *response, size_t response_size,
                                          size_t *response_length);

#ifdef __cplusplus
}
#endif
#endif
