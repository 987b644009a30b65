#include "check.h"

#include <stdio.h>
#include <stdlib.h>

#ifndef RUN_TESTS
#define RUN_TESTS(name, tests, count) _cmocka_run_group_tests(name, tests, count, NULL, NULL)
#endif

#define TESTS_MAX 512U

static struct test {
    const char *name;
    void (*function)(void **state);
    uint8_t revision;
} tests[TESTS_MAX];
static size_t test_count;
static uint32_t random_state;
uint8_t test_revision;

void register_test(const char *const *names, unsigned oldest, void (*function)(void **state))
{
    for (unsigned revision = SMPZONE_REVISION_SAS2; revision <= oldest; revision++) {
        if (test_count == TESTS_MAX) {
            fputs("too many tests in one program: raise TESTS_MAX\n", stderr);
            abort();
        }
        if (smpzone_revision_is_supported((enum smpzone_revision)revision)) {
            tests[test_count++] = (struct test){names[revision], function, (uint8_t)revision};
        }
    }
}

unsigned random_below(unsigned bound)
{
    random_state = random_state * 1664525U + 1013904223U;
    return (random_state >> 8) % bound;
}

static void append(struct bytes *bytes, unsigned long value, size_t count)
{
    assert_true(count <= sizeof bytes->data - bytes->size);
    memset(&bytes->data[bytes->size], (int)value, count);
    bytes->size += count;
}

struct bytes hex_list(const char *format, va_list arguments)
{
    struct bytes bytes = {.size = 0};
    char text[4096] = "";

    vsnprintf(text, sizeof text - 1, format, arguments);
    for (char *at = text; *(at += strspn(at, " ")) != '\0';) {
        char pair[] = {at[0], at[1], '\0'};

        if (*at == '@') {
            append(&bytes, 0, strtoul(at + 1, &at, 10) - bytes.size);
            continue;
        }
        assert_int_equal(strspn(pair, "0123456789abcdef"), 2);
        at += 2;
        append(&bytes, strtoul(pair, NULL, 16), *at == '*' ? strtoul(at + 1, &at, 10) : 1);
    }
    return bytes;
}

struct bytes hex(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    struct bytes bytes = hex_list(format, arguments);
    va_end(arguments);
    return bytes;
}

static void run_next(void **state)
{
    static size_t next;

    random_state = 1;
    test_revision = tests[next].revision;
    tests[next++].function(state);
}

static bool is_selected(const char *name, const char *pattern)
{
    return pattern[0] == '-' ? strstr(name, pattern + 1) == NULL : strstr(name, pattern) != NULL;
}

int main(int argc, char **argv)
{
    static struct CMUnitTest selected[TESTS_MAX];
    size_t count = 0;

    for (size_t i = 0; i < test_count; i++) {
        if (argc < 2 || is_selected(tests[i].name, argv[1])) {
            selected[count] = (struct CMUnitTest){.name = tests[i].name, .test_func = run_next};
            tests[count++] = tests[i];
        }
    }
    return count == 0 || RUN_TESTS(argv[0], selected, count) != 0;
}
