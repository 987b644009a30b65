#include "check/rules/rule.h"

#define R2 "07-305r2 "
#define R0 "07-305r0 "
#define PHY_ZONE "CONFIGURE PHY ZONE r3 "

/* A revision with no text of its own has that of the one after it. `sas2` amends 07-305r2. */
static const struct {
    const char *r2;
    const char *r0;
    const char *of_2006;
} clauses[] = {
    [OF_SAS2] = {"SAS-2", NULL, NULL},
    [OF_FRAMES] = {R2 "10.4.3", NULL, "06-203r6 10.4.3.2"},
    [OF_VALUES] = {R2 "4.9.1", NULL, NULL},
    [OF_REQUIREMENTS] = {R2 "4.9.2", NULL, NULL},
    [OF_PHY_INFORMATION] = {R2 "4.9.3.1", R0 "4.9.3.1", NULL},
    [OF_LINK_RESETS] = {R2 "4.9.4", R0 "4.9.4", NULL},
    [OF_ACTIVATE_STEP] = {R2 "4.9.6.4", R0 "4.9.6.4", "06-288r4 10.4.3.xx"},
    [OF_RESULTS] = {R2 "table 36", NULL, NULL},
    [OF_PRIORITIES] = {R2 "table 37", NULL, NULL},
    [OF_GENERAL] = {R2 "10.4.3.3", NULL, NULL},
    [OF_REPORT_TABLE] = {R2 "10.4.3.6", NULL, "06-203r6 10.4.3.x"},
    [OF_DISCOVER] = {R2 "10.4.3.8", R0 "10.4.3.8", R0 "10.4.3.8"},
    [OF_DISCOVER_ZONING] = {R2 "10.4.3.8", R0 "10.4.3.8", NULL},
    [OF_ENABLE] = {R2 "10.4.3.19", NULL, NULL},
    [OF_ACTIVATE] = {R2 "10.4.3.22", R0 "10.4.3.20", "06-288r4 10.4.3.2"},
    [OF_UNLOCK] = {R2 "10.4.3.23", R0 "10.4.3.21", NULL},
    [OF_PASSWORD] = {R2 "10.4.3.24", NULL, NULL},
    [OF_LOAD_PHYS] = {R2 "10.4.3.25", R0 "10.4.3.23", PHY_ZONE "10.4.3.16"},
    [OF_LOAD_TABLE] = {R2 "10.4.3.26", NULL, NULL},
    [OF_SAVE] = {R2 "tables 340, 349, 354", NULL, NULL},
};

const char *clause_name(enum clause clause, enum smpzone_revision revision)
{
    if (revision == SMPZONE_REVISION_2006 && clauses[clause].of_2006 != NULL) {
        return clauses[clause].of_2006;
    }
    bool is_early = revision == SMPZONE_REVISION_2006 || revision == SMPZONE_REVISION_07_305R0;
    return is_early && clauses[clause].r0 != NULL ? clauses[clause].r0 : clauses[clause].r2;
}

bool clause_binds(enum clause clause, enum smpzone_revision revision)
{
    return revision != SMPZONE_REVISION_2006 || clauses[clause].of_2006 != NULL;
}
