/* The present zoning as a backup, as a policy, or as smp_utils' files. */
#include "domain/jobs/shared.h"

#include "domain/json/policy.h"
#include "domain/plan/review.h"

#include <string.h>

static enum smpzone_status read_chosen(struct smpzone_domain *domain, unsigned saved)
{
    enum smpzone_status status = choose_expanders(domain, NULL, false);

    return status == SMPZONE_OK ? read_expanders(domain, saved) : status;
}

static void warn_of_named_expanders(const struct survey *survey, json_object *policy,
                                    struct warnings *warnings)
{
    const char *text = document_text(policy);

    for (size_t i = 0; i < survey->chosen; i++) {
        struct address_text address = format_address(survey->members[i].before->sas_address);

        if (strstr(text, address.text) != NULL) {
            warn(warnings,
                 "this policy still names expander %s, where nothing else says the same; if that "
                 "is replaced, pass --map OLD=NEW",
                 address.text);
        }
    }
}

struct request {
    enum smpzone_export format;
    struct phrase text;
};

static enum smpzone_status export_whole(struct smpzone_domain *domain, void *argument)
{
    struct request *request = argument;
    struct survey *survey = &domain->fabric.survey;
    bool is_backup = request->format == SMPZONE_EXPORT_BACKUP;
    bool is_portable = request->format == SMPZONE_EXPORT_PORTABLE ||
                       request->format == SMPZONE_EXPORT_PORTABLE_JSON;

    if ((unsigned)request->format > SMPZONE_EXPORT_PORTABLE_JSON) {
        return give_up(&domain->problem, SMPZONE_E_INPUT, "there is no format %u", request->format);
    }
    enum smpzone_status status =
        read_chosen(domain, is_backup ? ZONING_SETTINGS : SMPZONE_SETTING_PHYS);
    if (status != SMPZONE_OK) {
        return status;
    }
    const struct wording wording = {.by_address = domain->fabric.node_count > 1,
                                    .portable = is_portable};
    json_object *document = *new_document(&domain->work);
    if (is_backup) {
        put_backup(document, survey);
    } else if (!put_policy(document, survey, wording, &domain->problem)) {
        return SMPZONE_E_FAILED;
    }
    if (is_portable) {
        warn_of_named_expanders(survey, document, &domain->warnings);
    }
    if (request->format == SMPZONE_EXPORT_POLICY || request->format == SMPZONE_EXPORT_PORTABLE) {
        policy_write_yaml(&request->text, survey, document);
    } else {
        phrase_add(&request->text, "%s\n", document_text(document));
    }
    review_omissions(survey, is_backup ? "backup" : "policy", &domain->warnings);
    return SMPZONE_OK;
}

enum smpzone_status smpzone_domain_export(struct smpzone_domain *domain, enum smpzone_export format,
                                          const char **text)
{
    struct request request = {.format = format, .text.heap = &domain->work};
    enum smpzone_status status = domain_call(domain, export_whole, &request);

    *text = status == SMPZONE_OK ? request.text.text : NULL;
    return status;
}

struct tables {
    struct phrase permf;
    struct phrase pconf;
};

static enum smpzone_status export_tables(struct smpzone_domain *domain, void *argument)
{
    const struct survey *survey = &domain->fabric.survey;
    struct tables *tables = argument;
    enum smpzone_status status = read_chosen(domain, 0);

    if (status != SMPZONE_OK) {
        return status;
    }
    if (survey->chosen != 1) {
        return give_up(&domain->problem, SMPZONE_E_INPUT,
                       "--permf and --pconf hold one expander; name one DEVICE");
    }
    permf_write(&tables->permf, survey->members[0].before);
    pconf_write(&tables->pconf, survey->members[0].before);
    review_omissions(survey, "export", &domain->warnings);
    if (!survey->members[0].before->current.enabled) {
        warn(&domain->warnings, "zoning is disabled now, but applying these files enables it");
    }
    return SMPZONE_OK;
}

enum smpzone_status smpzone_domain_export_tables(struct smpzone_domain *domain, const char **permf,
                                                 const char **pconf)
{
    struct tables tables = {.permf.heap = &domain->work, .pconf.heap = &domain->work};
    enum smpzone_status status = domain_call(domain, export_tables, &tables);

    *permf = status == SMPZONE_OK ? tables.permf.text : NULL;
    *pconf = status == SMPZONE_OK ? tables.pconf.text : NULL;
    return status;
}
