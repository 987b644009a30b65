#include "check.h"

#include <stdio.h>
#include <stdlib.h>

#ifndef RUN_TESTS
#define RUN_TESTS(name, tests, count) _cmocka_run_group_tests(name, tests, count, NULL, NULL)
#endif

#define TESTS_MAX 256U

static struct CMUnitTest registered[TESTS_MAX];
static size_t registered_count;
static uint32_t random_state;

void register_test(const char *name, void (*function)(void **state))
{
    if (registered_count == TESTS_MAX) {
        abort();
    }
    registered[registered_count++] = (struct CMUnitTest){.name = name, .test_func = function};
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

static void (*functions[TESTS_MAX])(void **state);

static void run_next(void **state)
{
    static size_t next;

    random_state = 1;
    functions[next++](state);
}

static bool is_selected(const char *name, const char *pattern)
{
    return pattern[0] == '-' ? strstr(name, pattern + 1) == NULL : strstr(name, pattern) != NULL;
}

int main(int argc, char **argv)
{
    size_t count = 0;

    for (size_t i = 0; i < registered_count; i++) {
        if (argc < 2 || is_selected(registered[i].name, argv[1])) {
            functions[count] = registered[i].test_func;
            registered[count++] =
                (struct CMUnitTest){.name = registered[i].name, .test_func = run_next};
        }
    }
    return count == 0 || RUN_TESTS(argv[0], registered, count) != 0;
}
