/* Start-up for any Cortex-M, and a console and a clock by semihosting. */
#include "board.h"

#define AIRCR REGISTER(0xE000ED0CU)
#define AIRCR_SYSTEM_RESET 0x05FA0004U

#define SYS_OPEN 0x01U
#define SYS_WRITE0 0x04U
#define SYS_WRITE 0x05U
#define SYS_READ 0x06U
#define SYS_EXIT 0x18U
#define SYS_ELAPSED 0x30U
#define SYS_TICKFREQ 0x31U
#define OPEN_TO_READ 0U
#define OPEN_TO_WRITE 4U
#define EXIT_SUCCEEDED 0x20026U
#define EXIT_FAILED 0x20023U

extern uint32_t data_image[], data_start[], data_end[], bss_start[], bss_end[], stack_top[];

int main(void);
void reset_handler(void);

static uint32_t semihost(uint32_t operation, uintptr_t argument)
{
    register uint32_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;

    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
}

struct stream {
    uint32_t handle; /* 0 until it is open */
    size_t length;
    char buffer[64];
};

/* Reads or writes the start of the buffer. Returns how many bytes. */
static size_t transfer(struct stream *stream, uint32_t operation, size_t length)
{
    static const char console[] = ":tt";

    if (stream->handle == 0) {
        const uintptr_t how[] = {(uintptr_t)console,
                                 operation == SYS_READ ? OPEN_TO_READ : OPEN_TO_WRITE,
                                 sizeof console - 1};

        stream->handle = semihost(SYS_OPEN, (uintptr_t)how);
    }
    const uintptr_t what[] = {stream->handle, (uintptr_t)stream->buffer, length};
    uint32_t left = semihost(operation, (uintptr_t)what);
    return left < length ? length - left : 0;
}

int board_get(void)
{
    static struct stream in;
    static size_t next;

    if (next == in.length) {
        in.length = transfer(&in, SYS_READ, sizeof in.buffer);
        next = 0;
    }
    return next < in.length ? (unsigned char)in.buffer[next++] : BOARD_END_OF_INPUT;
}

void board_put(char character)
{
    static struct stream out;

    out.buffer[out.length++] = character;
    if (character == '\n' || out.length == sizeof out.buffer) {
        if (transfer(&out, SYS_WRITE, out.length) != out.length) {
            board_exit(false);
        }
        out.length = 0;
    }
}

uint32_t board_now_ms(void)
{
    uint64_t ticks = 0;

    semihost(SYS_ELAPSED, (uintptr_t)&ticks);
    return (uint32_t)(ticks / (semihost(SYS_TICKFREQ, 0) / 1000U));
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
