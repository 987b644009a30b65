#include "domain/plan/agreement.h"

#include <string.h>

static void add(struct agreement *agreement, int moment, uint64_t address)
{
    agreement->pairs[moment] = heap_grow(agreement->heap, agreement->pairs[moment],
                                         agreement->counts[moment], sizeof address);
    agreement->pairs[moment][agreement->counts[moment]++] = address;
}

void agreement_make(struct agreement *agreement, const struct plan *plan)
{
    const struct access *access = &plan->access;

    *agreement = (struct agreement){.heap = plan->survey->heap};
    for (int moment = SMPZONE_MOMENT_BEFORE; moment <= SMPZONE_MOMENT_AFTER; moment++) {
        for (size_t index = 0; index < access->count; index++) {
            const struct host_access *host = &access->hosts[index];
            for (size_t i = 0; i < access->target_count; i++) {
                if (access_reaches(host, (enum smpzone_moment)moment, access->targets[i])) {
                    add(agreement, moment, host->address);
                    add(agreement, moment,
                        survey_link(plan->survey, access->targets[i])->attached_sas_address);
                }
            }
        }
    }
}

static bool is_same(const struct agreement *a, const struct agreement *b, int moment)
{
    return a->counts[moment] == b->counts[moment] &&
           (a->counts[moment] == 0 ||
            memcmp(a->pairs[moment], b->pairs[moment], a->counts[moment] * sizeof(uint64_t)) == 0);
}

bool agreement_holds(const struct agreement *agreement, const struct plan *plan, bool has_begun)
{
    struct agreement now;

    agreement_make(&now, plan);
    bool holds = is_same(agreement, &now, SMPZONE_MOMENT_AFTER) &&
                 (has_begun || is_same(agreement, &now, SMPZONE_MOMENT_BEFORE));
    agreement_free(&now);
    return holds;
}

void agreement_free(struct agreement *agreement)
{
    heap_release(agreement->pairs[SMPZONE_MOMENT_BEFORE]);
    heap_release(agreement->pairs[SMPZONE_MOMENT_AFTER]);
}
