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
#define TEST(name) TEST_SINCE(SAS2, name)

/* A test that runs in `sas2`, and again in each draft of this build back to 07_305R2 or 07_305R0.
 */
#define TEST_SINCE(oldest, name)                                                                \
    static void name(void **state);                                                             \
    __attribute__((constructor)) static void register_##name(void)                              \
    {                                                                                           \
        static const char *const names[] = {#name, #name " in 07-305r2", #name " in 07-305r0"}; \
        register_test(names, SMPZONE_REVISION_##oldest, name);                                  \
    }                                                                                           \
    static void name(void **state __attribute__((unused)))

void register_test(const char *const *names, unsigned oldest, void (*function)(void **state));

/* The revision in which the test is running. */
extern uint8_t test_revision;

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
