/* What the port needs of a board. */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* board_*.c: NOR flash, mapped into memory. Programming can only clear bits. */

#define FLASH_PAGE_SIZE 1024U

extern volatile uint32_t storage[];
void flash_erase_page(size_t offset);
void flash_program_word(size_t offset, uint32_t word);

/* sections.ld: RAM that a restart leaves alone. After power on it holds anything. */

extern uint8_t kept[], kept_end[];

/* startup.c */

/* A memory-mapped register. */
#define REGISTER(address)                                                  \
    (*(volatile uint32_t *)(address)) /* NOLINT(performance-no-int-to-ptr) \
                                       */

#define BOARD_END_OF_INPUT (-1)

/* The console. board_get() waits for a character. What is put goes out by the end of its line. */
int board_get(void);
void board_put(char character);
/* Wraps around. */
uint32_t board_now_ms(void);
/* For messages, apart from the console. */
void board_print(const char *text);
void board_restart(void) __attribute__((noreturn));
void board_exit(bool success) __attribute__((noreturn));

#endif
