/* Start-up for any Cortex-M, and a console by semihosting. */
#include "board.h"

#define AIRCR REGISTER(0xE000ED0CU)
#define AIRCR_SYSTEM_RESET 0x05FA0004U

#define SYS_WRITE0 0x04U
#define SYS_EXIT 0x18U
#define EXIT_SUCCEEDED 0x20026U
#define EXIT_FAILED 0x20023U

extern uint32_t data_image[], data_start[], data_end[], bss_start[], bss_end[], stack_top[];

int main(void);
void reset_handler(void);

static void semihost(uint32_t operation, uintptr_t argument)
{
    register uint32_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;

    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
}

void board_print(const char *text)
{
    semihost(SYS_WRITE0, (uintptr_t)text);
}

void board_exit(bool success)
{
    for (;;) {
        semihost(SYS_EXIT, success ? EXIT_SUCCEEDED : EXIT_FAILED);
    }
}

void board_restart(void)
{
    for (;;) {
        AIRCR = AIRCR_SYSTEM_RESET;
    }
}

void reset_handler(void)
{
    for (size_t i = 0; &data_start[i] != data_end; i++) {
        data_start[i] = data_image[i];
    }
    for (uint32_t *word = bss_start; word != bss_end; word++) {
        *word = 0;
    }
    board_exit(main() == 0);
}

/* On a Cortex-M0, this is where an unaligned access ends up. */
static void fault_handler(void)
{
    board_print("fault\n");
    board_exit(false);
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*handlers[3])(void);
} vectors = {stack_top, {reset_handler, fault_handler, fault_handler}};
