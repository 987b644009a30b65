/* Encoding a handler's response. */
#include "codec/frame.h"
#include "expander/handlers.h"

enum smpzone_result smpzone_reply(struct smpzone_exchange *exchange, enum smpzone_result result,
                                  const void *body)
{
    const struct smpzone_request *request = &exchange->request;

    if (smpzone_response_write(&exchange->response,
                               smpzone_find_function(smpzone_zoning_functions, request->function),
                               result, body, request->allocated_response_length) != SMPZONE_OK) {
        exchange->response.length = 0;
        return SMPZONE_RESULT_FAILED;
    }
    return result;
}
