#include "smpzone-sim/control/control.h"

#include "smpzone-sim/engine/engine.h"

#include "common/complain.h"
#include "common/memory.h"
#include "common/notation.h"

#include <stdlib.h>
#include <string.h>

#define AFTERS_MAX 16U

struct request {
    const struct expander *expander;
    uint8_t function;
};

/* A verb that runs once some requests have been seen, in order. */
struct trigger {
    struct request awaited[AFTERS_MAX];
    size_t count;
    size_t seen;
    const struct verb *verb;
    struct call call;
};

/* It goes before any other verb. */
static const struct verb after = {
    "after", {"EXP", "FUNCTION", "VERB..."}, NULL, "run VERB once EXP has had such a request"};

struct synopsis {
    char text[64];
};

static struct synopsis synopsis_of(const struct verb *verb)
{
    struct synopsis synopsis;

    snprintf(synopsis.text, sizeof synopsis.text, "%s", verb->name);
    for (const char *const *argument = verb->arguments; *argument != NULL; argument++) {
        size_t used = strlen(synopsis.text);

        snprintf(&synopsis.text[used], sizeof synopsis.text - used, " %s", *argument);
    }
    return synopsis;
}

void control_print_usage(FILE *out)
{
    for (const struct verb *verb = verbs; verb->name != NULL; verb++) {
        fprintf(out, "  %-35s%s\n", synopsis_of(verb).text, verb->summary);
    }
    fprintf(out, "  %-35s%s\n", synopsis_of(&after).text, after.summary);
}

static bool read_choice(struct call *call, const char *choices, const char *word)
{
    const char *second = strchr(choices, '|') + 1;
    int first_length = (int)(second - 1 - choices);

    call->choice = strcmp(word, second) == 0;
    return call->choice == 1 ||
           (strncmp(word, choices, (size_t)first_length) == 0 && word[first_length] == '\0') ||
           fail_with(call->problem, "expected %.*s or %s, not \"%.60s\"", first_length, choices,
                     second, word);
}

static bool read_quantity(struct call *call, const char *kind, const char *word)
{
    if (strcmp(kind, "MS") == 0) {
        return parse_number(word, UINT64_C(1) << 40, &call->number) ||
               fail_with(call->problem, "\"%.60s\" is not a number of milliseconds", word);
    }
    if (strcmp(kind, "FUNCTION") == 0) {
        return parse_number(word, UINT8_MAX, &call->number) ||
               fail_with(call->problem,
                         "\"%.60s\" is not an SMP function: write its code, like 0x87", word);
    }
    return parse_number(word, UINT32_MAX, &call->number) ||
           fail_with(call->problem, "\"%.60s\" is not a count", word);
}

static bool read_argument(struct call *call, const char *kind, const char *word)
{
    uint64_t number = 0;

    if (strcmp(kind, "EXP") == 0) {
        call->expander = domain_find_expander(call->domain, word);
        return call->expander != NULL ||
               fail_with(call->problem, "there is no expander \"%.70s\"", word);
    }
    if (strcmp(kind, "HOST") == 0) {
        const struct host *host = domain_find_host(call->domain, word);

        call->host = host != NULL ? (size_t)(host - call->domain->hosts) : 0;
        return host != NULL || fail_with(call->problem, "there is no host \"%.70s\"", word);
    }
    if (strcmp(kind, "PHY") == 0 && call->expander != NULL) {
        bool exists = parse_number(word, call->expander->phy_count - 1U, &number);

        call->phy = (uint8_t)number;
        return exists || fail_with(call->problem, "%s has no phy \"%.60s\": its phys are 0-%u",
                                   call->expander->name, word, call->expander->phy_count - 1U);
    }
    if (strcmp(kind, "ADDRESS") == 0) {
        return parse_address(word, &call->address) ||
               fail_with(call->problem, "\"%.60s\" is not a SAS address: write " ADDRESS_HINT,
                         word);
    }
    return strchr(kind, '|') != NULL ? read_choice(call, kind, word)
                                     : read_quantity(call, kind, word);
}

static bool fail_with_usage(const struct verb *verb, struct problem *problem)
{
    return fail_with(problem, "usage: " PROGRAM " ctl %s", synopsis_of(verb).text);
}

static bool read_verb(struct trigger *trigger, size_t count, const char *const *words)
{
    const struct verb *verb = verbs;
    size_t wanted = 0;

    while (verb->name != NULL && (count == 0 || strcmp(verb->name, words[0]) != 0)) {
        verb++;
    }
    if (verb->name == NULL) {
        return fail_with(trigger->call.problem, "unknown verb \"%.60s\"; see " PROGRAM " --help",
                         count != 0 ? words[0] : "");
    }
    while (verb->arguments[wanted] != NULL) {
        wanted++;
    }
    if (count != wanted + 1) {
        return fail_with_usage(verb, trigger->call.problem);
    }
    for (size_t i = 0; i < wanted; i++) {
        if (!read_argument(&trigger->call, verb->arguments[i], words[i + 1])) {
            return false;
        }
    }
    trigger->verb = verb;
    return true;
}

static bool read_trigger(struct trigger *trigger, size_t count, const char *const *words)
{
    struct call *call = &trigger->call;

    for (; count != 0 && strcmp(words[0], after.name) == 0; count -= 3, words += 3) {
        if (count < 4) {
            return fail_with_usage(&after, call->problem);
        }
        if (trigger->count == AFTERS_MAX) {
            return fail_with(call->problem, "a verb can wait for at most %u requests", AFTERS_MAX);
        }
        if (!read_argument(call, "EXP", words[1]) || !read_argument(call, "FUNCTION", words[2])) {
            return false;
        }
        trigger->awaited[trigger->count++] =
            (struct request){call->expander, (uint8_t)call->number};
    }
    return read_verb(trigger, count, words);
}

static bool fire(struct trigger *trigger, FILE *out, struct problem *problem)
{
    trigger->call.out = out;
    trigger->call.problem = problem;
    bool ok = trigger->verb->run(&trigger->call);
    domain_settle(trigger->call.domain);
    return ok;
}

bool control_run(struct control *control, size_t count, const char *const *words, FILE *out,
                 struct problem *problem)
{
    struct trigger trigger = {
        .call = {.domain = control->domain, .clock = &control->clock, .problem = problem}};

    if (!read_trigger(&trigger, count, words)) {
        return false;
    }
    if (trigger.count == 0) {
        return fire(&trigger, out, problem);
    }
    control->triggers = grow(control->triggers, control->trigger_count, sizeof trigger);
    control->triggers[control->trigger_count++] = trigger;
    return true;
}

void control_saw_request(struct control *control, const struct expander *expander, uint8_t function)
{
    struct problem problem;
    size_t kept = 0;

    for (size_t i = 0; i < control->trigger_count; i++) {
        struct trigger trigger = control->triggers[i];
        const struct request *next = &trigger.awaited[trigger.seen];

        trigger.seen += next->expander == expander && next->function == function ? 1 : 0;
        if (trigger.seen < trigger.count) {
            control->triggers[kept++] = trigger;
        } else if (!fire(&trigger, stderr, &problem)) {
            complain(PROGRAM, "%s: %s", trigger.verb->name, problem.text);
        }
    }
    control->trigger_count = kept;
}

void control_free(struct control *control)
{
    free(control->triggers);
}
