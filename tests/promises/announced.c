#include "announced.h"

#include <string.h>

static bool has_hazard(const struct smpzone_domain *domain, const char *name)
{
    const struct smpzone_warning *warning = NULL;

    for (size_t i = 0; (warning = smpzone_domain_warning(domain, i)) != NULL; i++) {
        if (warning->hazard != NULL && strcmp(warning->hazard, name) == 0) {
            return true;
        }
    }
    return false;
}

static bool has_warning(const struct smpzone_domain *domain, const char *words)
{
    const struct smpzone_warning *warning = NULL;

    for (size_t i = 0; (warning = smpzone_domain_warning(domain, i)) != NULL; i++) {
        if (strstr(warning->message, words) != NULL) {
            return true;
        }
    }
    return false;
}

void note_announcements(struct announced *announced, const struct smpzone_report *report,
                        const struct smpzone_domain *domain)
{
    static const unsigned meanings[KINDS] = {[KIND_LEAK] = SMPZONE_FINDING_LEAK,
                                             [KIND_RIGHTS_GAINED] = SMPZONE_FINDING_RIGHTS_GAINED,
                                             [KIND_LOSS] = SMPZONE_FINDING_LOSS,
                                             [KIND_RIGHTS_LOST] = SMPZONE_FINDING_RIGHTS_LOST};

    for (enum trigger trigger = TRIGGER_NONE; trigger < TRIGGERS; trigger++) {
        for (enum kind kind = KIND_LEAK; kind < KINDS; kind++) {
            announced->kinds[trigger] |=
                (report->findings[trigger] & meanings[kind]) != 0 ? 1U << kind : 0U;
        }
        if ((report->findings[trigger] & SMPZONE_FINDING_UNCHECKED) != 0) {
            announced->kinds[trigger] |= GAINS | LOSSES;
            announced->unchecked = true;
        }
    }
    if (has_hazard(domain, "unsaved-zpsds") || has_warning(domain, "joins the ZPSDS unchecked")) {
        announced->kinds[TRIGGER_RESTART] |= GAINS;
    }
    if (has_warning(domain, "the way is not saved on expander")) {
        announced->kinds[TRIGGER_RESTART] |= LOSSES;
    }
    announced->swaps |= has_hazard(domain, "stale-saved-group");
}

unsigned excused_kinds(const struct announced *announced, enum trigger trigger)
{
    unsigned kinds = 0;

    for (unsigned lesser = TRIGGER_NONE; lesser <= trigger; lesser++) {
        kinds |= announced->kinds[lesser];
    }
    return kinds;
}
