#include "sweep.h"

#include "allocator.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>

#define FILES_MAX 64

struct handles the;

void free_handles(void)
{
    smpzone_change_free(the.change);
    smpzone_policy_free(the.policy);
    smpzone_domain_free(the.domain);
    the = (struct handles){0};
}

static unsigned count_open_files(void)
{
    unsigned count = 0;

    for (int fd = 0; fd < FILES_MAX; fd++) {
        count += fcntl(fd, F_GETFD) >= 0;
    }
    return count;
}

static char *copy_results(void)
{
    char *results = NULL;

    assert_true(asprintf(&results, "%s\n%s", the.text != NULL ? the.text : "",
                         smpzone_domain_json(the.domain)) > 0);
    return results;
}

static enum smpzone_status call_failing(const struct sweep *how, unsigned long failing)
{
    how->set_up();
    allocator = (struct allocator){
        .is_counting = true, .failing = failing, .stays_empty = how->stays_empty};
    enum smpzone_status status = how->call();
    allocator.is_counting = false;
    return status;
}

static void try_one(const struct sweep *how, unsigned long failing, const char *expected)
{
    enum smpzone_status status = call_failing(how, failing);
    bool has_failed = status == SMPZONE_E_NO_MEMORY;

    if (has_failed) {
        if (how->judge_failure != NULL) {
            how->judge_failure();
        }
        status = how->call();
    }
    char *results = copy_results();
    if (status != how->expected ||
        (!(has_failed && how->may_resume) && strcmp(results, expected) != 0)) {
        fprintf(stderr, "%s\ninstead of\n%s\n", results, expected);
        fail_msg("allocation %lu: %s", failing, smpzone_status_string(status));
    }
    free(results);
    if (how->judge_end != NULL) {
        how->judge_end();
    }
    free_handles();
}

void sweep(struct sweep how)
{
    assert_int_equal(call_failing(&how, 0), how.expected);
    const unsigned long count = allocator.count;
    const unsigned long stride =
        how.most == 0 || getenv("EVERY_ALLOCATION") != NULL ? 1 : (count + how.most - 1) / how.most;
    char *expected = copy_results();

    free_handles();
    const unsigned files = count_open_files();
    assert_int_not_equal(count, 0);
    print_message("%lu allocations, one in %lu tried\n", count, stride);
    for (unsigned long first = 1; first <= count; first += stride) {
        try_one(&how, first + random_below((unsigned)stride), expected);
        assert_int_equal(count_open_files(), files);
    }
    free(expected);
}
