/* The results of the last call. */
#include "domain/handle.h"

const char *smpzone_domain_error(const struct smpzone_domain *domain)
{
    return domain->problem.text;
}

const struct smpzone_warning *smpzone_domain_warning(const struct smpzone_domain *domain,
                                                     size_t index)
{
    return index < domain->warnings.count ? &domain->warnings.all[index] : NULL;
}

static enum smpzone_status write_json(struct smpzone_domain *domain, void *text)
{
    json_object *document = results_of(domain);
    json_object *warnings = put_array(document, "warnings");
    json_object *hazards = put_array(document, "hazards");

    for (size_t i = 0; i < domain->warnings.count; i++) {
        const struct smpzone_warning *warning = &domain->warnings.all[i];

        put_text(warnings, NULL, warning->message);
        if (warning->hazard != NULL) {
            json_object *hazard = put_object(hazards, NULL);

            put_text(hazard, "name", warning->hazard);
            put_text(hazard, "message", warning->message);
            put_flag(hazard, "accepted", warning->accepted);
        }
    }
    json_object_object_del(document, "error");
    if (domain->problem.text[0] != '\0') {
        put_text(document, "error", domain->problem.text);
    }
    *(const char **)text = document_text(document);
    return SMPZONE_OK;
}

const char *smpzone_domain_json(struct smpzone_domain *domain)
{
    const char *text = NULL;

    (void)domain_attempt(domain, write_json, &text);
    return text;
}
