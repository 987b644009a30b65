#include "domain/plan/findings.h"

#include "common/phrase.h"
#include "common/phys.h"

#define LOSING (SMPZONE_FINDING_LOSS | SMPZONE_FINDING_RIGHTS_LOST)

static void add_when(struct phrase *phrase, const struct assessment *assessment,
                     const struct smpzone_finding *finding)
{
    static const char *const triggers[] = {"", "if a link resets ", "if an expander restarts "};

    phrase_add(phrase, "%s", triggers[finding->trigger]);
    if (finding->lasts) {
        phrase_add(phrase, "once this has run, ");
    } else {
        phrase_add(phrase, "after step %zu of %zu, and for good if the run stops there, ",
                   finding->step, assessment->step_count);
    }
}

static void add_device(struct phrase *phrase, const struct survey *survey,
                       struct smpzone_place place, const char *what)
{
    const struct smpzone_phy_link *link = survey_link(survey, place);

    phrase_add(phrase, is_expander(link) ? "any %s behind expander " : "%s ", what);
    phrase_add(phrase, ADDRESS_FORMAT, link->attached_sas_address);
}

static void add_what(struct phrase *phrase, const struct survey *survey,
                     const struct smpzone_finding *finding)
{
    uint64_t expander = survey->members[finding->target.member].before->sas_address;

    if (finding->kind == SMPZONE_FINDING_UNCHECKED) {
        phrase_add(phrase,
                   "disks may be exposed on expander " ADDRESS_FORMAT ", which cannot be checked",
                   expander);
    } else if (finding->kind == SMPZONE_FINDING_LEAK) {
        add_device(phrase, survey, finding->target, "disk");
        phrase_add(phrase, " will be exposed to ");
        add_device(phrase, survey, finding->host, "host");
    } else if (finding->kind == SMPZONE_FINDING_LOSS) {
        add_device(phrase, survey, finding->host, "host");
        phrase_add(phrase, " will lose ");
        add_device(phrase, survey, finding->target, "disk");
    } else {
        add_device(phrase, survey, finding->host, "host");
        phrase_add(phrase, " will %s management rights on expander " ADDRESS_FORMAT,
                   finding->kind == SMPZONE_FINDING_RIGHTS_GAINED ? "gain" : "lose", expander);
    }
}

static void add_why(struct phrase *phrase, const struct survey *survey,
                    const struct assessment *assessment, const struct smpzone_finding *finding)
{
    static const struct {
        unsigned risk;
        unsigned kinds; /* that it may account for */
        const char *why;
    } causes[] = {
        {SMPZONE_RISK_NO_FREE_GROUP, LOSING,
         "too few groups are free to renumber safely, so some phys wait in group 0"},
        {SMPZONE_RISK_LINK_CLOSED, LOSING,
         "a link that leaves the ZPSDS is closed for a time, to management too"},
        {SMPZONE_RISK_HALF_ENABLED, LOSING,
         "the ends of an inside link switch zoning one after another"},
        {SMPZONE_RISK_CUT_OFF, SMPZONE_FINDING_LEAK,
         "an expander must be rezoned before the way to it closes"},
        {SMPZONE_RISK_OPEN_GROUP, SMPZONE_FINDING_LEAK | LOSING,
         "a boundary link cannot hold back a device in group 1, or an unzoned one"},
        {SMPZONE_RISK_SAVE_RULE, SMPZONE_FINDING_UNCHECKED,
         "its revision cannot save in step, so a restart may load a mixture"},
        {SMPZONE_RISK_STRANGER_INSIDE, SMPZONE_FINDING_UNCHECKED,
         "it shares its ZPSDS with an expander that could not be read, and so not locked"},
    };
    unsigned risks = 0;

    for (size_t i = 0; i < survey->count; i++) {
        risks |= assessment->reports[i].risks;
    }
    for (size_t i = 0; i < LENGTH_OF(causes); i++) {
        if ((risks & causes[i].risk) != 0 && (causes[i].kinds & finding->kind) != 0) {
            phrase_add(phrase, "; %s", causes[i].why);
        }
    }
    if (finding->trigger == SMPZONE_TRIGGER_RESTART && finding->kind != SMPZONE_FINDING_UNCHECKED &&
        survey->wanted_saved == NULL) {
        phrase_add(phrase, "; this change is not saved, and --save prevents that");
    }
}

/* Of one kind, the first of those that need the least to happen. NULL if there is none. */
static const struct smpzone_finding *likeliest(const struct assessment *assessment, unsigned kind,
                                               size_t *count)
{
    const struct smpzone_finding *found = NULL;

    *count = 0;
    for (size_t i = 0; i < assessment->finding_count; i++) {
        const struct smpzone_finding *finding = &assessment->findings[i];

        *count += finding->kind == kind;
        if (finding->kind == kind && (found == NULL || finding->trigger < found->trigger)) {
            found = finding;
        }
    }
    return found;
}

char *describe_findings(const struct survey *survey, const struct assessment *assessment,
                        unsigned kind)
{
    size_t count = 0;
    const struct smpzone_finding *finding = likeliest(assessment, kind, &count);
    struct phrase phrase = {.heap = survey->heap};

    if (finding == NULL) {
        return NULL;
    }
    if (kind != SMPZONE_FINDING_UNCHECKED) {
        add_when(&phrase, assessment, finding);
    }
    add_what(&phrase, survey, finding);
    phrase_add(&phrase, "%s", count > 1 ? " (among others)" : "");
    add_why(&phrase, survey, assessment, finding);
    return phrase.text;
}

static enum hazard hazard_of(unsigned kind)
{
    if (kind == SMPZONE_FINDING_UNCHECKED) {
        return HAZARD_UNCHECKED;
    }
    return kind == SMPZONE_FINDING_LEAK ? HAZARD_LEAK : HAZARD_RIGHTS_GAINED;
}

void review_findings(const struct survey *survey, const struct assessment *assessment,
                     struct warnings *warnings)
{
    for (unsigned kind = 1; kind <= SMPZONE_FINDING_UNCHECKED; kind <<= 1) {
        char *text = describe_findings(survey, assessment, kind);

        if (text != NULL && (kind & LOSING) != 0) {
            warn(warnings, "%s", text);
        } else if (text != NULL) {
            warn_of_hazard(warnings, hazard_of(kind), "%s", text);
        }
        heap_release(text);
    }
}
