/* The firmware around the library's expander: it owns the memory and the storage device, and
 * writes down every callback.
 */
#ifndef REFERENCE_FIRMWARE_H
#define REFERENCE_FIRMWARE_H

#include "device.h"

#include <smpzone/expander.h>

/* What the callbacks said. The user clears it. */
struct journal {
    struct ref_effects effects;
    unsigned loads;
    unsigned saves;
    enum smpzone_status status; /* Of the last load or save. */
};

/* The defaults, as the library wants them. */
struct factory {
    struct smpzone_expander_config config;
    unsigned phys;
    uint8_t table[REF_GROUPS_MAX * REF_GROUPS_MAX / 8U];
    struct smpzone_phy_info infos[REF_PHYS_MAX];
    struct smpzone_password password;
};

struct firmware {
    uint8_t memory[SMPZONE_EXPANDER_SIZE(REF_GROUPS_MAX, REF_PHYS_MAX, SMPZONE_SETTING_ALL)];
    struct device device;
    struct smpzone_expander *expander;
    const struct factory *factory;
    struct journal *journal;
    bool slow_activation;
};

void factory_init(struct factory *factory, const struct ref_config *config);
enum smpzone_status firmware_power_on(struct firmware *firmware);

/* What this firmware says of itself, as the bytes that the model puts in its responses. */
void firmware_describe_expander(uint8_t *response);
void firmware_describe_phy(unsigned phy, uint8_t *response);

#endif
