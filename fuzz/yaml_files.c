/* Policies and topologies. The input is a file, in any encoding, and is tried as both. */
#include "files.h"

#include "domain/plan/overview.h"
#include "domain/plan/review.h"
#include "domain/policy/compile.h"
#include "domain/policy/numbering.h"
#include "report/plan.h"
#include "smpzone-sim/engine/engine.h"
#include "smpzone-sim/topology/topology.h"

static void check_wanted(const struct smpzone_snapshot *snapshot,
                         const struct smpzone_zoning *wanted)
{
    REQUIRE(wanted->enabled && smpzone_table_is_valid(&wanted->table));
    for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
        REQUIRE(wanted->phys[phy].zone_group < wanted->table.groups);
        REQUIRE(phy >= 4 || smpzone_phy_info_equal(&wanted->phys[phy], &wanted->phys[0]));
    }
}

/* Whatever the zones are called, a plan can be reviewed and printed, with no control character. */
static void check_report(const struct survey *survey, const struct placement *placement,
                         struct warnings *warnings)
{
    static struct plan plan;
    char *text = NULL;
    size_t size = 0;
    const struct page page = {.out = open_memstream(&text, &size)};

    REQUIRE(page.out != NULL);
    plan_make(&plan, survey);
    name_classes(placement, &plan.names[SMPZONE_MOMENT_AFTER]);
    review_plan(&plan, placement, warnings);
    struct smpzone_overview *overview = overview_make(&plan);
    plan_print(&page, overview);
    overview_free(overview);
    REQUIRE(fclose(page.out) == 0);
    for (size_t i = 0; i < size; i++) {
        REQUIRE((unsigned char)text[i] >= ' ' || text[i] == '\n');
    }
    free(text);
    plan_free(&plan);
}

static void compile(const struct policy *policy, size_t count)
{
    struct survey survey;
    struct placement placement;
    struct warnings warnings = {0};
    struct problem problem;

    make_survey(&survey, count);
    if (policy_compile(policy, &survey, count == 2, &placement, &warnings, &problem)) {
        for (size_t i = 0; i < count; i++) {
            check_wanted(survey.members[i].before, &survey.wanted[i]);
        }
        check_report(&survey, &placement, &warnings);
    } else {
        check_problem(&problem);
    }
    warnings_free(&warnings);
    placement_free(&placement);
    survey_free(&survey);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct problem problem;
    struct domain domain;
    char *text = text_decode(NULL, data, size, FILE_NAME, &problem);

    if (text == NULL) {
        check_problem(&problem);
        return 0;
    }
    struct policy *policy = policy_parse(NULL, FILE_NAME, text, &problem);
    if (policy != NULL) {
        compile(policy, 1);
        compile(policy, 2);
    } else {
        check_problem(&problem);
    }
    policy_free(policy);
    if (topology_parse(&domain, FILE_NAME, text, &problem)) {
        REQUIRE(domain_start(&domain, NULL, &problem));
    } else {
        check_problem(&problem);
    }
    domain_free(&domain);
    free(text);
    return 0;
}
