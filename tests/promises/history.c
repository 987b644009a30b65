#include "history.h"

#include <stdlib.h>

const struct command *killed_command(const struct history *history)
{
    const struct entry *last = history->count != 0 ? &history->entries[history->count - 1] : NULL;

    return last != NULL && last->ending.killed_at != 0 ? &last->line : NULL;
}

bool is_repeat(const struct history *history, const struct command *line)
{
    return line->is_again && history->entries[history->count - 1].ending.succeeds;
}

bool is_reenabling(const struct history *history, const struct command *line)
{
    return line->verb == VERB_ENABLE && line->expanders == history->just_disabled;
}

bool is_ordinary(const struct history *history, const struct command *line)
{
    for (const struct entry *at = history->entries; at < history->entries + history->count; at++) {
        if ((at->line.verb != VERB_APPLY && at->line.verb != VERB_BACKUP) ||
            at->ending.killed_at != 0) {
            return false;
        }
    }
    return line->verb == VERB_APPLY;
}

/*
 * Those of the set that are zoned. None if the manager has no rights at one of them, since the
 * guards would rightly refuse to enable that one again.
 */
static unsigned find_reenablable(const struct history *history, unsigned expanders)
{
    const struct bounds bounds = expected_bounds(&history->expected, &history->tree);
    unsigned zoned = 0;

    for (size_t i = 0; i < history->tree.count; i++) {
        if (is_in(expanders, i) && history->expected.expanders[i].is_enabled) {
            zoned |= 1U << i;
        }
    }
    bool manages_all = (rights_at(zoned) & ~bounds.must.of[0]) == 0;
    return manages_all && is_all_known(&history->expected, &history->tree) ? zoned : 0;
}

/* `disable` saves only the switch. */
static bool saves_everything(const struct history *history, const struct command *line)
{
    return line->save && line->verb != VERB_DISABLE && line->expanders == all_of(&history->tree);
}

static void note_success(struct history *history, const struct command *line)
{
    if (line->verb == VERB_DISABLE) {
        history->just_disabled = find_reenablable(history, line->expanders);
    }
    expect_done(&history->expected, line, &history->backed_up);
    history->dormant = (struct reach){{0}};
    history->is_unsaved = history->is_unsaved && !saves_everything(history, line);
}

void history_add(struct history *history, const struct command *line, struct ending ending)
{
    if (killed_command(history) != NULL && !(is_repeat(history, line) && ending.succeeds)) {
        expect_anything(&history->expected);
    }
    history->entries[history->count++] = (struct entry){*line, ending};
    history->just_disabled = 0;
    if (line->verb == VERB_BACKUP) {
        history->backup_expanders = line->expanders;
        history->backup_is_unsaved = history->is_unsaved;
        history->backed_up = history->expected;
        return;
    }
    history->is_unsaved |= !line->save && (ending.succeeds || ending.killed_at != 0);
    if (ending.succeeds && ending.killed_at == 0) {
        note_success(history, line);
    }
    history->has_stale_groups =
        history->is_unsaved && (history->has_stale_groups || ending.warns_of_swaps);
}

static void print_entry(FILE *out, const struct entry *entry, const struct tree *tree)
{
    print_command(out, &entry->line);
    if (entry->ending.killed_at != 0) {
        fprintf(out, ", killed after changing frame %u", entry->ending.killed_at);
        print_disturbance(out, entry->ending.disturbance);
    } else if (!entry->ending.succeeds) {
        fputs(", which did not succeed", out);
    }
    fputc('\n', out);
    if (entry->line.verb == VERB_APPLY && !entry->line.is_again) {
        char *text = policy_text(&entry->line.policy, tree);

        fputs(text, out);
        free(text);
    }
}

void print_history(FILE *out, const struct history *history)
{
    char *topology = tree_text(&history->tree);

    fputs(topology, out);
    free(topology);
    for (size_t i = 0; i < history->count; i++) {
        fprintf(out, "# %zu. ", i + 1);
        print_entry(out, &history->entries[i], &history->tree);
        if (i == 0 && history->passwords_disabled) {
            fputs("# Their passwords are set to DISABLED.\n", out);
        }
    }
}
