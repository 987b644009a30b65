#include "smpzone-sim/linux/system.h"

#include "common/memory.h"
#include "smpzone-sim/engine/engine.h"
#include "smpzone-sim/linux/flat.h"

#include <errno.h>

#define NS_PER_MS 1000000U

static void update(struct system *system)
{
    if (system->kernel != NULL) {
        kernel_update(system->kernel);
    }
}

/* The kernels see each event as it happens. */
static void pass_time(void *context, uint64_t ms)
{
    struct system *system = context;
    struct domain *domain = system->hba.domain;
    uint64_t end_ms = domain->now_ms + ms;

    update(system);
    while (domain->now_ms < end_ms) {
        uint64_t next_ms = system->kernel != NULL ? earlier(kernel_due_ms(system->kernel),
                                                            domain_next_event_ms(domain))
                                                  : NEVER;

        domain_advance(domain, earlier(next_ms, end_ms) - domain->now_ms);
        update(system);
    }
}

void system_catch_up(struct system *system)
{
    if (system->clock == REAL_CLOCK) {
        uint64_t now_ms = (uint64_t)(g_get_monotonic_time() - system->started_us) / 1000U;

        pass_time(system, now_ms - system->hba.domain->now_ms);
    }
}

static struct answer run_verb(struct system *system, const struct question *question, char *text,
                              char **output)
{
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    struct problem problem;
    size_t length = 0;
    FILE *out = open_memstream(output, &length);

    if (out == NULL) {
        return (struct answer){.error = ENOMEM};
    }
    text[question->length] = '\0';
    for (char *word = text; word < text + question->length; word += strlen(word) + 1) {
        g_ptr_array_add(words, word);
    }
    bool ok =
        control_run(&system->control, words->len, (const char *const *)words->pdata, out, &problem);
    fputs(ok ? "" : problem.text, out);
    fclose(out);
    return (struct answer){.error = ok ? 0 : EINVAL,
                           .length = (uint32_t)MIN(length, question->room)};
}

static struct answer exchange(struct system *system, const struct transfer *transfer)
{
    const struct expander *expander = &system->hba.domain->expanders[transfer->expander];
    unsigned long requests = expander->requests;
    struct answer answer = hba_transfer(&system->hba, transfer);

    if (expander->requests != requests &&
        transfer->out_length >= SMPZONE_HEADER_SIZE + SMPZONE_CRC_SIZE) {
        control_saw_request(&system->control, expander, transfer->out[1]);
    }
    if (system->clock != REAL_CLOCK) {
        pass_time(system, answer.stall_ms);
        answer.stall_ms = 0;
    }
    return answer;
}

static struct answer submit(struct system *system, const struct question *question,
                            const uint8_t *out, char **in)
{
    struct role role = testbed_role_of(&system->testbed, question->device, question->inode);

    if (role.kind != ROLE_NODE) {
        return (struct answer){.error = role.kind == ROLE_GONE_NODE ? ENODEV : ENOTTY};
    }
    size_t room = MIN(question->room, QUESTION_DATA_MAX);
    *in = allocate(room, 1);
    return exchange(system, &(struct transfer){role.host, role.expander, out, question->length,
                                               (uint8_t *)*in, room});
}

static void write_attribute(struct system *system, const struct question *question)
{
    struct role role = testbed_role_of(&system->testbed, question->device, question->inode);

    if (role.kind == ROLE_DELETE) {
        kernel_delete(system->kernel, role.host, role.target, role.lun);
    } else if (role.kind == (system->hba.driver->has_rescan ? ROLE_RESCAN : ROLE_SCAN)) {
        kernel_scan(system->kernel, role.host);
    }
}

struct answer system_answer(struct system *system, const struct question *question, uint8_t *data,
                            char **answer_data)
{
    struct answer answer = {0};

    system_catch_up(system);
    if (question->kind == QUESTION_VERB) {
        answer = run_verb(system, question, (char *)data, answer_data);
    } else if (question->kind == QUESTION_SG_IO) {
        answer = submit(system, question, data, answer_data);
    } else if (question->kind == QUESTION_WRITE) {
        write_attribute(system, question);
    } else if (question->kind == QUESTION_SLEEP && system->clock == VIRTUAL_CLOCK) {
        system->slept_ns += question->sleep_ns;
        pass_time(system, system->slept_ns / NS_PER_MS);
        system->slept_ns %= NS_PER_MS;
    } else {
        answer.error = EINVAL;
    }
    update(system);
    return answer;
}

static bool is_sound(const struct testbed *testbed, struct problem *problem)
{
    return !testbed->failed || fail_with(problem, "%s", testbed->problem.text);
}

bool system_start(struct system *system, struct problem *problem)
{
    struct domain *domain = system->hba.domain;

    system->control = (struct control){
        .domain = domain, .clock = {system->clock != REAL_CLOCK ? pass_time : NULL, system}};
    testbed_create(&system->testbed, system->hba.driver != &plain_driver);
    if (system->hba.driver == &plain_driver) {
        flat_create(&system->testbed, domain);
    } else {
        system->kernel =
            kernel_create(&system->testbed, domain, system->hba.driver, system->hotplug);
    }
    system->started_us = g_get_monotonic_time();
    return is_sound(&system->testbed, problem);
}

bool system_stop(struct system *system, struct problem *problem)
{
    if (system->kernel != NULL) {
        kernel_free(system->kernel);
    }
    control_free(&system->control);
    testbed_destroy(&system->testbed);
    return is_sound(&system->testbed, problem);
}
