/* The port: all that firmware has to write around the library. */
#ifndef PORT_H
#define PORT_H

#include <smpzone/smpzone.h>

#define PHYS 48U /* the most; GROUPS comes from the Makefile */
#define EXPANDER_ADDRESS UINT64_C(0x5001234000000100)

/* What stands in for the expander's hardware. */
struct hardware {
    uint64_t attached[PHYS]; /* 0 if nothing is */
    bool is_host[PHYS];      /* or else a disk */
    bool asks_inside[PHYS];
    uint8_t group_registers[PHYS];
    unsigned broadcasts_sent;
    struct smpzone_event last_event; /* stands in for an audit log */
    bool loaded;
    enum smpzone_status load_status;
    enum smpzone_status save_status;
};

extern struct hardware hardware;
extern struct smpzone_expander *expander;

/*
 * For the factory: tests the flash driver, and leaves both slots blank. NULL, or the broken rule.
 */
const char *port_test_storage(void);
/* `phys` is how many this release of the firmware has. */
bool port_power_on(unsigned phys);
/* Before a warm restart. False if it must wait. */
bool port_suspend(uint32_t now_ms);
/* Straight after port_power_on(). False if this is a cold start, for which the phys must be off. */
bool port_resume(uint32_t now_ms);
/*
 * A console command: gives the lower half of the phys to one host, and the upper half to another.
 */
enum smpzone_status port_split_in_two(void);
/* One turn of the main loop. Returns the milliseconds until the next is due. */
uint32_t port_poll(uint32_t now_ms);
/* `asks_inside`: the other end is an expander that asks to be inside the ZPSDS. */
void port_link_up(uint8_t phy, uint64_t attached_address, bool asks_inside);
/* Answers the request in `frame` in place. Both have a CRC. Returns 0 if nothing is to be sent. */
size_t port_serve(uint32_t now_ms, const struct smpzone_requester *requester,
                  uint8_t frame[SMPZONE_FRAME_MAX + SMPZONE_CRC_SIZE], size_t length);

#endif
