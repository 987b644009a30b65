/* What became of each expander, over all the transactions of one run. */
#ifndef DOMAIN_CHANGE_OUTCOMES_H
#define DOMAIN_CHANGE_OUTCOMES_H

#include "domain/jobs/shared.h"

struct outcome {
    uint64_t address;
    struct smpzone_report report;
    struct sentence error; /* if the report has one */
};

/* All zero is none. Release `all`. */
struct outcomes {
    struct outcome *all;
    size_t count;
    enum smpzone_status status; /* of the last transaction */
};

/* Takes in the reports of a transaction: the chosen expanders', and any other that says something.
 */
void outcomes_add(struct outcomes *outcomes, const struct fabric *fabric,
                  enum smpzone_status status);
/* Whether any values are no longer as they were. */
bool outcomes_show_change(const struct outcomes *outcomes);
enum smpzone_status outcomes_report(const struct outcomes *outcomes, struct smpzone_domain *domain);

#endif
