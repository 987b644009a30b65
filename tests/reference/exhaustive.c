/* Compares the library with the model over every sequence of three small alphabets, up to a depth.
 *
 * The walk is depth first, and goes back by restoring a copy of the pair. Sequences that leave the
 * pair with the same bytes have the same future, so that state is compared, and its future walked,
 * only once. States are told apart by a 64-bit hash of those bytes.
 */
#include "alphabet.h"
#include "arguments.h"
#include "pair.h"
#include "rng.h"
#include "tally.h"
#include "tally_links.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define DEFAULT_DEPTH 5U
#define DEPTH_MAX 12U
#define LINE_WORDS 8U
#define LINES ((sizeof(struct pair) + 63U) / 64U)
#define MEMO_SIZE (1U << 20U)

/* A state whose sequences of up to `depth` letters are done. A newer one may take its place. */
struct memo {
    uint64_t hash;
    unsigned depth;
};

struct level {
    struct pair before;
    unsigned next_letter;
};

/* The hash takes it in whole lines. */
static union {
    struct pair pair;
    uint64_t lines[LINES][LINE_WORDS];
} now;
static struct level levels[DEPTH_MAX];
static struct memo memos[MEMO_SIZE];
static struct alphabet alphabet;

static uint64_t hash_of_pair(void)
{
    uint64_t hash = 0;

    for (unsigned line = 0; line < LINES; line++) {
        const uint64_t *words = now.lines[line];

        /* Most of a table is zero. */
        if ((words[0] | words[1] | words[2] | words[3] | words[4] | words[5] | words[6] |
             words[7]) == 0) {
            continue;
        }
        for (unsigned i = 0; i < LINE_WORDS; i++) {
            hash += mix(words[i] + (line * LINE_WORDS + i + 1) * UINT64_C(0x9E3779B97F4A7C15));
        }
    }
    return hash;
}

/* Compares the pair's state if it is new, and then `*memo` is that state's. */
static bool visit(const struct step *step, struct memo **memo)
{
    const uint64_t hash = hash_of_pair();

    *memo = &memos[hash % MEMO_SIZE];
    if ((*memo)->hash == hash) {
        return true;
    }
    **memo = (struct memo){.hash = hash};
    return pair_compare(&now.pair, step);
}

static void print_sequence(unsigned length)
{
    for (unsigned i = 0; i < length; i++) {
        const struct letter *letter = &alphabet.letters[levels[i].next_letter - 1];

        printf("step %u, %s: ", i + 1, letter->name);
        step_print(&letter->step);
    }
}

static void enter(struct level *level)
{
    memcpy(&level->before, &now.pair, sizeof now.pair);
    level->next_letter = 0;
}

/* Returns the number of steps taken, or 0 for a mismatch. */
static uint64_t walk(unsigned depth)
{
    uint64_t steps = 0;
    unsigned length = 1;

    memset(memos, 0, sizeof memos);
    enter(&levels[0]);
    while (length > 0) {
        struct level *level = &levels[length - 1];

        if (level->next_letter == alphabet.size) {
            length--;
            continue;
        }
        memcpy(&now.pair, &level->before, sizeof now.pair);
        steps++;

        const struct step *step = &alphabet.letters[level->next_letter++].step;
        struct memo *memo = NULL;

        if (!pair_advance(&now.pair, step) || !visit(step, &memo)) {
            print_sequence(length);
            return 0;
        }
        if (memo->depth < depth - length) {
            memo->depth = depth - length;
            enter(&levels[length++]);
        }
    }
    return steps;
}

static bool run(unsigned depth)
{
    const struct ref_config *config = &alphabet.config;
    uint64_t sequences = 1;

    for (unsigned i = 0; i < depth; i++) {
        sequences *= alphabet.size;
    }
    printf("%s in %s, savable %Xh%s: alphabet %u, depth %u, %" PRIu64 " sequences\n", alphabet.name,
           revision_name(config->revision), config->savable,
           config->literal_link_rules ? ", literal link rules" : "", alphabet.size, depth,
           sequences);
    bool same = pair_start(&now.pair, config, 0);

    for (unsigned i = 0; same && i < alphabet.prelude_size; i++) {
        same = pair_step(&now.pair, &alphabet.prelude[i]);
    }
    if (!same) {
        return false;
    }
    const uint64_t steps = walk(depth);

    if (steps > 0) {
        printf("  no mismatch, in %" PRIu64 " steps\n", steps);
    }
    return steps > 0;
}

static bool run_transactions(enum ref_revision revision, unsigned savable, unsigned depth)
{
    alphabet_of_transactions(&alphabet, revision, savable);
    return run(depth);
}

static bool run_links(enum ref_revision revision, bool literal_link_rules, unsigned depth)
{
    alphabet_of_links(&alphabet, revision, literal_link_rules);
    /* This alphabet has many states, so the drafts, which have a rule fewer, get a letter fewer. */
    return run(revision != REF_SAS2 && depth > 1 ? depth - 1 : depth);
}

static bool run_service(enum ref_revision revision, unsigned depth)
{
    alphabet_of_service(&alphabet, revision);
    return run(depth);
}

static bool reached_everything(void)
{
    static const struct expected_results results[] = {
        {0x81, "00 05 23 27"}, {0x86, "00 21 23"}, {0x87, "00 23"},       {0x88, "00 05 23 24"},
        {0x89, "00 05 21"},    {0x8A, "00 05 23"}, {0x8B, "00 05 23 27"}, {0, NULL},
    };
    static const enum milestone milestones[] = {
        SEEN_EXPIRY,
        SEEN_SAVE,
        SEEN_FAILED_SAVE,
        SEEN_FOLLOWING_SAVE,
        SEEN_CUT_TO_OLD,
        SEEN_GROUP_RESET,
        SEEN_RETRY,
        SEEN_VIOLATION,
        SEEN_FAILED_CLOSED,
        SEEN_LOAD_UNREADABLE,
        SEEN_RELOADED,
        SEEN_SAVE_SPARES_UNREAD,
        SEEN_SAVE_ENDS_FAULT,
        SEEN_RESET_ENDS_FAULT,
        SEEN_IMPORT_STAGED,
        SEEN_WARM_FAULT,
        SEEN_LOCAL_LOCK,
        SEEN_ROUTE_FOLLOWS,
        SEEN_IMPORT_SHUT,
        SEEN_IMPORT_NAMELESS,
        SEEN_IMPORT_OUTLASTS_READ,
        SEEN_RELOAD_IMPORTED,
        SEEN_NEEDS_RESET_TO_ENTER,
        SEEN_NEEDS_RESET_TO_LEAVE,
    };
    bool all = reached_results(REF_SAS2, results);

    for (unsigned i = 0; i < COUNT(milestones); i++) {
        all = reached(milestones[i]) && all;
    }
    all = reached_events() && all;
    return reached_link_rules() && all;
}

int main(int argc, char **argv)
{
    unsigned depth = DEFAULT_DEPTH;

    if (argc > 2 || !optional_number(argc, argv, 1, DEPTH_MAX, &depth)) {
        fprintf(stderr, "usage: %s [DEPTH]\nDEPTH is from 1 to %u.\n", argv[0], DEPTH_MAX);
        return 2;
    }
    bool good = run_transactions(REF_SAS2, REF_PHYS | REF_PASSWORD, depth) &&
                run_links(REF_SAS2, true, depth);

    for (unsigned i = 0; good && i < PAIR_REVISIONS; i++) {
        const enum ref_revision revision = (enum ref_revision)i;

        good = run_transactions(revision, REF_ALL, depth) && run_links(revision, false, depth) &&
               run_service(revision, depth);
    }
    return good && (depth < DEFAULT_DEPTH || reached_everything()) ? EXIT_SUCCESS : EXIT_FAILURE;
}
