/* One thing that can happen to an expander. */
#ifndef REFERENCE_STEP_H
#define REFERENCE_STEP_H

#include "device.h"

enum step_kind {
    STEP_REQUEST,           /* who, frame, length */
    STEP_WAIT,              /* Nothing but elapsed_ms. */
    STEP_LINK_RESET,        /* phy, attached */
    STEP_LINK_LOST,         /* phy */
    STEP_PHY_DISABLED,      /* phy */
    STEP_VACANT,            /* phy, on */
    STEP_FORWARD,           /* phy, type */
    STEP_ORIGINATE,         /* phy, type */
    STEP_PRESENCE,          /* on */
    STEP_REDUCED,           /* Reduced functionality ends. */
    STEP_RESTORE_DEFAULTS,  /* A factory reset. */
    STEP_SLOW_ACTIVATION,   /* on */
    STEP_ACTIVATION_DONE,   /* Hardware has caught up. */
    STEP_HOLD_STORAGE,      /* on */
    STEP_ARM_FAULT,         /* damage, after `operations` more have succeeded. */
    STEP_STORAGE,           /* Up to `operations` of one load or save end, the first with damage. */
    STEP_POWER_CUT,         /* damage, decay, update; then up to `operations` of the load end. */
    STEP_WARM_RESTART,      /* The same with blob_decay for damage, if the state can be exported. */
    STEP_RELOAD,            /* Firmware loads again. */
    STEP_VETO,              /* on */
    STEP_PROFILE,           /* profile */
    STEP_PASSWORD,          /* The password is in `frame`, and `on` saves it. */
    STEP_BREAK_LOCK,        /* Firmware ends the lock. */
    STEP_ADD_ROUTES,        /* phy, group, for `operations` addresses from `address` up. */
    STEP_REMOVE_ROUTE,      /* address */
    STEP_REMOVE_ROUTED_PHY, /* phy */
    STEP_KINDS
};

#define ALL_OPERATIONS 10000U

struct step {
    enum step_kind kind;
    uint32_t elapsed_ms; /* The time that passes first, with no poll. */
    struct ref_requester who;
    struct ref_attached attached;
    struct ref_profile profile;
    const struct ref_config *update; /* The firmware that starts, or NULL for the same. */
    uint64_t address;
    uint32_t down_ms;      /* How long a restart takes. */
    enum decay decay;      /* Of storage, meanwhile. */
    enum decay blob_decay; /* Of the live state. One that is unreadable is cut short. */
    enum step_kind early;  /* An event on phy 0 that comes before the import, if it is one. */
    unsigned place;        /* Where either strikes. */
    enum damage damage;
    enum loss loss;
    unsigned operations;
    uint8_t phy;
    uint8_t group;
    uint8_t type;
    bool on;
    size_t length;
    uint8_t frame[REF_FRAME_MAX + 8U];
};

/* Makes `step` a request of `dwords` zeros that allows the longest response. */
void step_request(struct step *step, uint8_t function, unsigned dwords);

/* These two use the function that `revision` has. The load is for step->phy. */
void step_activate(struct step *step, enum ref_revision revision);
void step_load_phy(struct step *step, enum ref_revision revision, uint8_t save,
                   struct ref_phy_info info);

const char *step_name(enum step_kind kind);
void step_print(const struct step *step);
void print_bytes(const char *label, const uint8_t *bytes, size_t length);

#endif
