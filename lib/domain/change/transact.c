#include "domain/change/transact.h"

#include "domain/device/wipe.h"
#include "domain/plan/review.h"
#include "domain/plan/team.h"
#include "domain/survey/this_host.h"

struct watcher {
    struct wiring *wiring;
    const struct team *team;
    enum purpose purpose;
};

static bool progress(void *context, enum smpzone_step step, size_t member)
{
    const struct watcher *watcher = context;

    report_step(watcher->wiring, step, watcher->team->members[member].before->sas_address);
    return !watcher->wiring->is_cancelled || watcher->purpose == PURPOSE_CLOSING;
}

/* Whether a lock was refused for want of credentials, and there is another password to try there.
 */
static bool try_other_passwords(struct smpzone_domain *domain)
{
    struct survey *survey = &domain->fabric.survey;

    for (size_t i = 0; i < survey->count; i++) {
        struct smpzone_member *member = &survey->members[i];

        if (lacks_rights(member->report.status, member->report.function, member->report.result)) {
            return credentials_next(&domain->credentials, &domain->wiring, &member->password);
        }
    }
    return false;
}

void learn_host_addresses(struct smpzone_domain *domain)
{
    struct survey *survey = &domain->fabric.survey;

    for (size_t i = 0; i < survey->chosen; i++) {
        struct smpzone_member *member = &survey->members[i];
        enum smpzone_status status = SMPZONE_OK;

        if (survey->expanders[i]->host_knowledge != HOST_UNKNOWN) {
            continue;
        }
        do {
            status = smpzone_manager_learn_host_address(member->client, member->password);
        } while (lacks_rights(status, member->client->function, member->client->result) &&
                 credentials_next(&domain->credentials, &domain->wiring, &member->password));
        wipe_frames(member->client);
        if (status == SMPZONE_OK) {
            confirm_host_address(survey, i, member->client->host_address);
        } else {
            warn(&domain->warnings, "this host's SAS address could not be learnt from %s",
                 explain(domain->fabric.connections[i], status).text);
        }
    }
}

static void correct_host_addresses(struct survey *survey, struct warnings *warnings)
{
    for (size_t i = 0; i < survey->count; i++) {
        uint64_t assumed = survey->expanders[i]->host_address;
        uint64_t seen = survey->members[i].client->host_address;

        if (survey->members[i].report.status != SMPZONE_E_HOST_ADDRESS) {
            continue;
        }
        if (survey->expanders[i]->host_knowledge != HOST_UNKNOWN) {
            warn(warnings,
                 "this host's SAS address is " ADDRESS_FORMAT ", not " ADDRESS_FORMAT
                 " as was assumed, so the plan was checked again",
                 seen, assumed);
        }
        confirm_host_address(survey, i, seen);
    }
}

enum smpzone_status transact(struct smpzone_domain *domain, enum purpose purpose)
{
    struct survey *survey = &domain->fabric.survey;
    struct team team;
    struct watcher watcher = {&domain->wiring, &team, purpose};
    struct smpzone_apply_options how = {
        .progress = progress,
        .context = &watcher,
        .reset_links = purpose == PURPOSE_CHANGE,
        /* Where nobody was asked, the snapshots are fresh. */
        .verify_changes_only = domain->wiring.callbacks.confirm == NULL,
        .check_host_address = true,
    };

    for (size_t i = 0; i < survey->count; i++) {
        survey->members[i].client->host_address = survey->expanders[i]->host_address;
    }
    team_gather(&team, survey);
    enum smpzone_status status = team_apply(&team, survey, &how);
    while (try_other_passwords(domain)) {
        how.verify_changes_only = false;
        status = team_apply(&team, survey, &how);
    }
    for (size_t i = 0; i < team.count; i++) {
        wipe_frames(team.members[i].client);
    }
    correct_host_addresses(survey, &domain->warnings);
    team_free(&team);
    return status;
}

/*
 * A host that may not read the password can lock with ZERO only if that is what it is. The
 * others have been warned of already.
 */
void warn_if_zero_worked(struct survey *survey, struct warnings *warnings)
{
    for (size_t i = 0; i < survey->chosen; i++) {
        struct expander_info *expander = survey->expanders[i];
        bool worked = expander->password == PASSWORD_UNKNOWN &&
                      survey->members[i].report.current != SMPZONE_OUTCOME_UNCHANGED &&
                      smpzone_password_is_zero(survey->members[i].password) &&
                      !expander->snapshot.general.physical_presence_asserted;

        expander->password = worked ? PASSWORD_ZERO : PASSWORD_UNKNOWN;
    }
    warn_of_zero_passwords(survey, warnings);
}
