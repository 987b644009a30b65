/*
 * Boots a 28-phy expander from ./slot0.bin and ./slot1.bin, and prints the phys that phy 0 reaches.
 */
#include <smpzone/smpzone.h>

#include <stdio.h>

#define PHYS 28U

static enum smpzone_status read_slot(void *context, unsigned slot, size_t offset, uint8_t *data,
                                     size_t length)
{
    FILE *file = fopen(slot == 0 ? "slot0.bin" : "slot1.bin", "rb");

    (void)context;
    if (file == NULL) {
        return SMPZONE_E_STORAGE;
    }
    bool got = fseek(file, (long)offset, SEEK_SET) == 0 && fread(data, length, 1, file) == 1;
    return fclose(file) == 0 && got ? SMPZONE_OK : SMPZONE_E_STORAGE;
}

static enum smpzone_status refuse_write(void *context, unsigned slot, size_t offset,
                                        const uint8_t *data, size_t length)
{
    (void)context, (void)slot, (void)offset, (void)data, (void)length;
    return SMPZONE_E_STORAGE;
}

static enum smpzone_status refuse_erase(void *context, unsigned slot)
{
    (void)context, (void)slot;
    return SMPZONE_E_STORAGE;
}

int main(void)
{
    static uint8_t memory[SMPZONE_EXPANDER_SIZE(256, PHYS, SMPZONE_SETTING_ALL)];
    const struct smpzone_storage files = {
        .read = read_slot, .write = refuse_write, .erase = refuse_erase};
    const struct smpzone_expander_config config = {
        .storage = &files, .zone_groups = 256, .savable = SMPZONE_SETTING_ALL};
    struct smpzone_expander *expander = NULL;

    if (smpzone_expander_init(&expander, memory, sizeof memory, PHYS, &config) != SMPZONE_OK) {
        return 1;
    }
    while (smpzone_expander_poll(expander, 0) == 0) {
    }
    for (uint8_t phy = 4; phy < 16; phy++) {
        if (smpzone_expander_connect(expander, 0, 0, phy) == SMPZONE_OPEN_ACCEPT) {
            printf("%u\n", phy);
        }
    }
    return 0;
}
