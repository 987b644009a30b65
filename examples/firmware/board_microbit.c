/* BBC micro:bit, whose nRF51 is a Cortex-M0. Storage is its own flash. */
#include "board.h"

#define NVMC_READY REGISTER(0x4001E400U)
#define NVMC_CONFIG REGISTER(0x4001E504U)
#define NVMC_ERASEPAGE REGISTER(0x4001E508U)

enum {
    CONFIG_READ,
    CONFIG_WRITE,
    CONFIG_ERASE
};

static void finish(void)
{
    while (NVMC_READY == 0) {
    }
    NVMC_CONFIG = CONFIG_READ;
}

void flash_erase_page(size_t offset)
{
    NVMC_CONFIG = CONFIG_ERASE;
    NVMC_ERASEPAGE = (uint32_t)(uintptr_t)&storage[offset / 4];
    finish();
}

void flash_program_word(size_t offset, uint32_t word)
{
    NVMC_CONFIG = CONFIG_WRITE;
    storage[offset / 4] = word;
    finish();
}
