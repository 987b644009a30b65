/* The trace: every frame, as the simulator writes them and `decode` reads them. */
#ifndef DOMAIN_DEVICE_TRACE_H
#define DOMAIN_DEVICE_TRACE_H

#include "domain/device/wiring.h"

void trace_request(const struct wiring *wiring, const struct smpzone_bsg_node *node,
                   const uint8_t *request, size_t length);
/* `length` may be the whole buffer's, as it is from drivers that do not say. */
void trace_response(const struct wiring *wiring, const struct smpzone_bsg_node *node,
                    const uint8_t *request, const uint8_t *response, size_t length);
void trace_loss(const struct wiring *wiring, const char *cause);

#endif
