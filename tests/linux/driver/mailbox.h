/* SPDX-License-Identifier: MIT */
/* The memory that one HBA shares with relay.py, whose class Mailbox has the same layout. */
#ifndef SIMSAS_MAILBOX_H
#define SIMSAS_MAILBOX_H

#include <linux/types.h>

#define MAILBOX_PHYS 16
#define MAILBOX_LUNS 8
#define MAILBOX_DATA 65536

enum mailbox_outcome {
    MAILBOX_DONE,
    MAILBOX_CHECK_CONDITION, /* the data are sense data */
    MAILBOX_ZONE_VIOLATION,
    MAILBOX_RETRY,
    MAILBOX_NO_DESTINATION,
};

struct mailbox {
    /* The relay keeps these up to date. */
    u64 sas_address;
    u64 attached[MAILBOX_PHYS]; /* the expander on each phy, or 0 while the link is down */
    u32 phy_count;
    u32 broadcasts; /* Broadcast (Change)s received so far */

    /* One task. The driver sets `busy` last, and the relay clears it last. */
    u64 destination;
    u32 busy;
    u32 is_smp;
    u32 lun;
    u32 outcome;
    u32 length; /* of the data: first those going out, then those that came in */
    u8 cdb[16];
    u8 data[MAILBOX_DATA];
};

#endif
