/*
 * DISCOVER LIST. Its descriptors and its header are built in other files, so that no compiler
 * gives this function a frame that holds both.
 */
#include "expander/handlers.h"

enum smpzone_result smpzone_handle_discover_list(struct smpzone_expander *expander,
                                                 struct smpzone_exchange *exchange)
{
    const struct smpzone_discover_list_request *request = &exchange->request.body.discover_list;
    struct smpzone_listing listing;

    if (!smpzone_is_phy(expander, request->starting_phy_identifier)) {
        return SMPZONE_RESULT_PHY_DOES_NOT_EXIST;
    }
    if (request->descriptor_type > SMPZONE_DESCRIPTOR_SHORT) {
        return SMPZONE_RESULT_UNKNOWN_DESCRIPTOR_TYPE;
    }
    if (request->phy_filter > SMPZONE_FILTER_END_DEVICE) {
        return SMPZONE_RESULT_UNKNOWN_PHY_FILTER;
    }
    if (!smpzone_write_descriptors(expander, exchange, &listing)) {
        return SMPZONE_RESULT_FAILED;
    }
    return smpzone_reply_with_listing(expander, exchange, &listing);
}
