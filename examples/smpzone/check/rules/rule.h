/* What a rule is, where it is written, and the lists of them. */
#ifndef TOOL_CHECK_RULES_RULE_H
#define TOOL_CHECK_RULES_RULE_H

#include "check/steps.h"

#define ACCEPTED SMPZONE_RESULT_ACCEPTED

/* Sets of revisions. */
enum {
    IN_SAS2 = 1 << SMPZONE_REVISION_SAS2,
    IN_R2 = 1 << SMPZONE_REVISION_07_305R2,
    IN_R0 = 1 << SMPZONE_REVISION_07_305R0,
    IN_2006 = 1 << SMPZONE_REVISION_2006,
    SINCE_R2 = IN_SAS2 | IN_R2,
    SINCE_R0 = SINCE_R2 | IN_R0,
    IN_DRAFTS = IN_R2 | IN_R0 | IN_2006,
    IN_ALL = IN_SAS2 | IN_DRAFTS
};

/* clauses.c has their numbers in each revision. */
enum clause {
    OF_SAS2, /* in no proposal: known from the programs that drive real expanders */
    OF_FRAMES,
    OF_VALUES,
    OF_REQUIREMENTS,
    OF_PHY_INFORMATION,
    OF_LINK_RESETS,
    OF_ACTIVATE_STEP,
    OF_RESULTS,
    OF_PRIORITIES,
    OF_GENERAL,
    OF_REPORT_TABLE,
    OF_DISCOVER,
    OF_DISCOVER_ZONING,
    OF_ENABLE,
    OF_ACTIVATE,
    OF_UNLOCK,
    OF_PASSWORD,
    OF_LOAD_PHYS,
    OF_LOAD_TABLE,
    OF_SAVE
};

struct rule {
    const char *name; /* NULL ends a list */
    void (*test)(struct probe *probe);
    enum check_basis basis;
    enum clause clause;
    unsigned revisions;
    const char *text;
};

const char *clause_name(enum clause clause, enum smpzone_revision revision);
/* The 2006 proposals define three functions, and the rest of that revision is a ruling. */
bool clause_binds(enum clause clause, enum smpzone_revision revision);

/* The rules that only read. Without the first list's, the others mean nothing. */
extern const struct rule rules_of_identity[], rules_of_frames[], rules_of_general[],
    rules_of_discover[], rules_of_phy_values[], rules_of_discover_list[], rules_of_report_table[],
    rules_of_table_values[], rules_of_report_password[];
/* Those that lock and load. */
extern const struct rule rules_of_lock[], rules_of_unlock[], rules_of_load_table[],
    rules_of_load_phys[], rules_of_load_enabled[];
/* Those that disrupt. */
extern const struct rule rules_of_activate[], rules_of_save[], rules_of_zoning[],
    rules_of_password[];

/* What several lists use, from lock.c. */

/* Table 36 asks for the lock only while zoning is enabled, so otherwise an expander may differ. */
void expect_lock_violation(struct probe *probe, struct request request);
struct request with_wrong_password(struct request request);
/* Sends it with a wrong password. 07-305r2 lets ZERO mean that any will do. */
void expect_no_rights(struct probe *probe, struct request request);
/* Whether it may manage with no password: by physical presence, or by access to group 2. */
bool host_may_have_rights(struct probe *probe);

#endif
