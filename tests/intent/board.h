/* One expander, with its storage, its cables, and firmware that follows docs/firmware.md. */
#ifndef INTENT_BOARD_H
#define INTENT_BOARD_H

#include "product.h"
#include "tally.h"

struct device {
    const char *name;
    struct smpzone_attached attached;
};

/* What `approve` refuses. */
enum veto {
    VETO_B_IN_SHADOW, /* host B in group 1 */
    VETO_ALL,
    VETO_B_STAGED_TOO,
    VETOES
};

extern struct board {
    struct nor nor; /* first, for the storage callbacks */
    struct smpzone_expander *expander;
    struct smpzone_expander_config config;
    const struct device *devices[PHYS_MOST]; /* NULL where there is none */
    const char *failure;                     /* the first */
    unsigned phys;
    uint32_t now_ms;
    enum veto veto;
    struct release release;
    struct release release_before;

    bool phys_enabled;
    bool links_need_reset; /* all of them, once the load has ended */
    bool imported;         /* since the last start */
    bool slow_hardware;
    bool programming;
    bool damaged;
    bool verbose;

    /* RAM that a restart leaves alone */
    bool kept_a_fault;
    uint8_t kept[SMPZONE_LIVE_STATE_SIZE(SMPZONE_GROUPS_MAX, PHYS_MOST, SMPZONE_SETTING_ALL)];
    size_t kept_length;
} board;

/* board.c */

/* A new board, powered on and loaded. */
void board_begin(bool verbose);
/* Starts `board.release`, which has yet to poll, with the phys disabled. */
void board_start(void);
/* Runs the main loop that many times, or until nothing is under way. */
void board_run(unsigned turns);
#define UNTIL_SETTLED 100000U
void board_check(void);
void board_fail(const char *why);
struct smpzone_expander_state board_state(void);
/* Adds a line to the history, if that is being printed. */
void say(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* plugs.c */

void plug_in_usual_devices(void);
/* Tells the expander of a link reset sequence, if anything is attached. */
void reset_link(uint8_t phy);

/* hosts.c */

/* Offers each password, in a way that changes nothing. */
void try_passwords(void);

/* copy.c: the zoning as hardware or an interrupt has it, from the callbacks alone. */

void copy_all(void);
void copy_phy(uint8_t phy);
void copy_lock(void);
/* NULL, or what is out of date. */
const char *copy_check(void);

#endif
