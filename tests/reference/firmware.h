/* The firmware around the library's expander: it owns the memory and the storage device, and
 * writes down every callback.
 */
#ifndef REFERENCE_FIRMWARE_H
#define REFERENCE_FIRMWARE_H

#include "device.h"

#include <smpzone/events.h>
#include <smpzone/routes.h>

/* What the callbacks said. The user clears it. */
struct journal {
    struct ref_effects effects;
    unsigned loads;
    unsigned saves;
    bool routings_differ;       /* The two calls that route a Broadcast have disagreed. */
    enum smpzone_status status; /* Of the last load or save. */
};

/* Values as the library wants them. */
struct packed_values {
    uint8_t table[REF_GROUPS_MAX * REF_GROUPS_MAX / 8U];
    struct smpzone_phy_info infos[REF_PHYS_MAX];
    struct smpzone_password password;
};

/* What is built into one release of the firmware. */
struct factory {
    struct smpzone_expander_config config;
    struct packed_values defaults;
    unsigned phys;
    unsigned routes;
};

struct firmware {
    uint8_t memory[SMPZONE_EXPANDER_SIZE(REF_GROUPS_MAX, REF_PHYS_MAX, SMPZONE_SETTING_ALL)];
    uint8_t routes_memory[SMPZONE_ROUTES_SIZE(REF_ROUTES_MAX, REF_PHYS_MAX)];
    struct device device;
    struct smpzone_expander *expander;
    struct smpzone_routes *routes;
    struct factory *factory;
    struct journal *journal;
    bool slow_activation;
    bool vetoes;
};

void pack_values(struct packed_values *packed, const struct ref_config *config,
                 const struct ref_values *values);
struct ref_changes changes_of(const struct smpzone_expander *expander,
                              void (*get)(const struct smpzone_expander *,
                                          struct smpzone_changes *));
enum smpzone_status status_of_fault(enum ref_fault fault);

/* Puts in the release that `config` describes. Storage keeps its contents, and never shrinks. */
void firmware_install(struct firmware *firmware, const struct ref_config *config);
enum smpzone_status firmware_power_on(struct firmware *firmware);

/* What this firmware says of itself, as the bytes that the model puts in its responses. */
void firmware_describe_expander(uint8_t *response);
void firmware_describe_phy(unsigned phy, uint8_t *response);

#endif
