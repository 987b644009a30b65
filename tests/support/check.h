/* What every cmocka test uses: a way to declare tests, and a way to write bytes. */
#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include <smpzone/smpzone.h>

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Defines a test, which the program then runs. The argument TEXT selects those whose names contain
 * it, and -TEXT the others. */
#define TEST(name)                                                 \
    static void name(void **state);                                \
    __attribute__((constructor)) static void register_##name(void) \
    {                                                              \
        register_test(#name, name);                                \
    }                                                              \
    static void name(void **state __attribute__((unused)))

void register_test(const char *name, void (*function)(void **state));

#define assert_ok(status) assert_int_equal(status, SMPZONE_OK)

struct bytes {
    uint8_t data[SMPZONE_FRAME_MAX + 64];
    size_t size;
};

/* Bytes from a printf format: pairs of hex digits; "ab*3" repeats one; "@12" pads with zeros. */
struct bytes hex(const char *format, ...) __attribute__((format(printf, 1, 2)));
struct bytes hex_list(const char *format, va_list arguments) __attribute__((format(printf, 1, 0)));

#define assert_bytes(actual, length, ...)                            \
    do {                                                             \
        const struct bytes expected_ = hex(__VA_ARGS__);             \
        assert_int_equal(length, expected_.size);                    \
        assert_memory_equal(actual, expected_.data, expected_.size); \
    } while (0)

/* A number below `bound`. Each test starts from the same seed. */
unsigned random_below(unsigned bound);

#endif
