/* The port: all that firmware has to write around the library. */
#ifndef PORT_H
#define PORT_H

#include <smpzone/crc.h>
#include <smpzone/expander.h>

#define PHYS 48U /* GROUPS comes from the Makefile */
#define EXPANDER_ADDRESS UINT64_C(0x5001234000000100)

/* What stands in for the expander's hardware. */
struct hardware {
    uint64_t attached[PHYS]; /* 0 if nothing is */
    uint8_t group_registers[PHYS];
    unsigned broadcasts_sent;
    bool loaded;
    enum smpzone_status load_status;
    enum smpzone_status save_status;
};

extern struct hardware hardware;
extern struct smpzone_expander *expander;

/* Erases both slots, as the factory would. */
void port_format(void);
bool port_power_on(void);
/* One turn of the main loop. Returns the milliseconds until the next is due. */
uint32_t port_poll(uint32_t now_ms);
void port_link_up(uint8_t phy, uint64_t attached_address);
/* Answers the request in `frame` in place. Both have a CRC. Returns 0 if nothing is to be sent. */
size_t port_serve(uint32_t now_ms, const struct smpzone_requester *requester,
                  uint8_t frame[SMPZONE_FRAME_MAX + SMPZONE_CRC_SIZE], size_t length);

#endif
