/* MPS2 AN386, a Cortex-M4. It has no flash, so RAM that start-up leaves alone behaves as some. */
#include "board.h"

void flash_erase_page(size_t offset)
{
    for (size_t at = offset; at < offset + FLASH_PAGE_SIZE; at += 4) {
        storage[at / 4] = UINT32_MAX;
    }
}

void flash_program_word(size_t offset, uint32_t word)
{
    storage[offset / 4] &= word;
}
