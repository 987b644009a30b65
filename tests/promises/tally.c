#include "tally.h"

#include "plots.h"

static const char *const route_names[ROUTES] = {
    [ROUTE_FIRST_ZONING] = "first zoning",
    [ROUTE_POLICY] = "policy",
    [ROUTE_PARTIAL_POLICY] = "policy that leaves one behind",
    [ROUTE_ZONED_BOUNDARY] = "policy with a link in a zone",
    [ROUTE_RESTORE] = "restore",
    [ROUTE_ENABLE] = "enable",
    [ROUTE_DISABLE_LEAF] = "disable a leaf",
    [ROUTE_DISABLE_MIDDLE] = "disable a middle expander",
    [ROUTE_DISABLE_HUB] = "disable a hub",
    [ROUTE_DISABLE_OWN] = "disable the manager's own",
    [ROUTE_DISABLE_ALL] = "disable all",
    [ROUTE_WAY_OPENED] = "way opened",
    [ROUTE_WAY_CLOSED] = "way closed again",
    [ROUTE_WAY_SHARED] = "way from a shared entry",
    [ROUTE_SAME_AFTER_KILL] = "same command after a kill",
    [ROUTE_OTHER_AFTER_KILL] = "other command after a kill",
    [ROUTE_ENABLE_AFTER_KILL] = "enable after a killed disable",
    [ROUTE_UNSAVED] = "without --save",
    [ROUTE_PASSWORD_DISABLED] = "with password DISABLED",
    [ROUTE_LITERAL_LINKS] = "with literal-links",
    [ROUTE_SAVES_SHADOW] = "with saves-shadow",
    [ROUTE_FLAPPING] = "with a flap under the run"};

static void find_policy_routes(bool *takes, const struct command *line, const struct tree *tree,
                               unsigned enabled)
{
    takes[enabled == 0 ? ROUTE_FIRST_ZONING : ROUTE_POLICY] = true;
    takes[ROUTE_PARTIAL_POLICY] = (enabled & ~line->expanders) != 0;
    for (size_t i = 1; i < tree->count; i++) {
        takes[ROUTE_ZONED_BOUNDARY] |= !line->policy.covers[i] &&
                                       line->policy.covers[tree->expanders[i].parent] &&
                                       line->policy.link_zone[i] != NO_ZONE;
    }
}

static void find_way_routes(bool *takes, const struct run *run, struct circumstances circumstances)
{
    bool needs_way = (run->line->expanders & circumstances.hidden) != 0;

    takes[ROUTE_WAY_OPENED] = needs_way && run->stops != 0;
    takes[ROUTE_WAY_CLOSED] = takes[ROUTE_WAY_OPENED] && !run->succeeded && !circumstances.flaps;
    takes[ROUTE_WAY_SHARED] =
        needs_way && !is_in(circumstances.enabled, 0) && run->tree->expanders[0].hosts > 1;
}

static void find_routes(bool *takes, const struct history *history, const struct run *run,
                        struct circumstances circumstances)
{
    const struct command *line = run->line;

    if (line->verb == VERB_APPLY) {
        find_policy_routes(takes, line, run->tree, circumstances.enabled);
    } else if (line->verb == VERB_DISABLE) {
        takes[ROUTE_DISABLE_LEAF + disabling_move(run->tree, line->expanders) - MOVE_DISABLE_LEAF] =
            true;
    } else {
        takes[line->verb == VERB_RESTORE ? ROUTE_RESTORE : ROUTE_ENABLE] = true;
    }
    find_way_routes(takes, run, circumstances);
    takes[ROUTE_SAME_AFTER_KILL] = line->is_again;
    takes[ROUTE_OTHER_AFTER_KILL] = killed_command(history) != NULL && !line->is_again;
    takes[ROUTE_ENABLE_AFTER_KILL] =
        is_reenabling(history, line) && history->entries[history->count - 1].line.is_again;
    takes[ROUTE_UNSAVED] = !line->save;
    takes[ROUTE_PASSWORD_DISABLED] = history->passwords_disabled && history->count != 0;
    takes[ROUTE_LITERAL_LINKS] = run->tree->literal_links;
    takes[ROUTE_SAVES_SHADOW] = run->tree->saves_shadow;
    takes[ROUTE_FLAPPING] = circumstances.flaps;
}

static void count_run(struct route_tally *route, const struct run *run)
{
    unsigned kinds = excused_kinds(&run->announced, TRIGGER_RESTART);

    route->runs += run->stops != 0;
    route->refused += !run->succeeded;
    route->announced += run->stops != 0 && kinds != 0;
    for (unsigned kind = 0; run->stops != 0 && kind < KINDS; kind++) {
        route->announced_kinds[kind] += kinds >> kind & 1U;
    }
}

void tally_run(struct tally *tally, const struct history *history, const struct run *run,
               struct circumstances circumstances)
{
    bool takes[ROUTES] = {false};

    find_routes(takes, history, run, circumstances);
    for (size_t route = 0; route < ROUTES; route++) {
        if (takes[route]) {
            count_run(&tally->routes[route], run);
        }
    }
}

void print_tally(const struct tally *tally)
{
    printf("%-30s %7s %7s %9s: %6s %13s %6s %11s\n", "Route", "runs", "refused", "announced",
           "leak", "rights gained", "loss", "rights lost");
    for (size_t i = 0; i < ROUTES; i++) {
        const struct route_tally *route = &tally->routes[i];
        const unsigned long *kinds = route->announced_kinds;

        printf("%-30s %7lu %7lu %9lu  %6lu %13lu %6lu %11lu\n", route_names[i], route->runs,
               route->refused, route->announced, kinds[KIND_LEAK], kinds[KIND_RIGHTS_GAINED],
               kinds[KIND_LOSS], kinds[KIND_RIGHTS_LOST]);
    }
    printf("%lu repeats could not find an expander that they had disabled\n",
           tally->done_out_of_sight);
    printf("%lu histories, %lu states\n%lu passed, %lu failed\n", tally->histories, tally->states,
           tally->histories - tally->failed, tally->failed);
}

static unsigned count_gaps(const struct tally *tally, enum kind kind)
{
    unsigned gaps = 0;

    for (size_t i = 0; i < ROUTES; i++) {
        const struct route_tally *route = &tally->routes[i];

        /* The right way from a shared entry is none. */
        if (i == ROUTE_WAY_SHARED ? route->refused == 0
                                  : route->announced_kinds[kind] == route->runs) {
            printf("UNTESTED %s: no run that was judged for %s\n", route_names[i], kind_name(kind));
            gaps++;
        }
    }
    for (enum trigger trigger = TRIGGER_NONE; trigger < TRIGGERS; trigger++) {
        if (tally->judged[kind][trigger] == 0) {
            printf("UNTESTED trigger=%s: no state that was judged for %s\n", trigger_name(trigger),
                   kind_name(kind));
            gaps++;
        }
    }
    return gaps;
}

bool check_coverage(const struct tally *tally)
{
    unsigned gaps = 0;

    for (enum kind kind = KIND_LEAK; kind < KINDS; kind++) {
        gaps += count_gaps(tally, kind);
    }
    return gaps == 0;
}
