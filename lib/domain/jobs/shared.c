#include "domain/jobs/shared.h"

#include "domain/survey/this_host.h"

struct choice choice_of(struct smpzone_domain *domain, const struct smpzone_policy *policy,
                        bool claim)
{
    return (struct choice){.heap = &domain->work,
                           .devices = domain->devices,
                           .device_count = domain->device_count,
                           .policy = policy != NULL ? policy->zones : NULL,
                           .roster = policy != NULL && policy->is_backup ? &policy->roster : NULL,
                           .all = domain->device_count == 0 && domain->scope != SMPZONE_SCOPE_NAMED,
                           .allows_absence = domain->scope == SMPZONE_SCOPE_PRESENT,
                           .claim = claim};
}

enum smpzone_status choose_expanders(struct smpzone_domain *domain,
                                     const struct smpzone_policy *policy, bool claim)
{
    const struct choice choice = choice_of(domain, policy, claim);

    domain->wiring.doing = "Looking for";
    return fabric_choose(&domain->fabric, &choice, &domain->warnings, &domain->problem);
}

enum smpzone_status read_expanders(struct smpzone_domain *domain, unsigned saved)
{
    domain->wiring.doing = "Reading";
    enum smpzone_status status = fabric_read(&domain->fabric, saved, &domain->problem);

    if (status == SMPZONE_OK &&
        !settle_host_addresses(&domain->fabric.survey, domain->host_addresses,
                               domain->host_address_count, &domain->problem)) {
        return SMPZONE_E_INPUT;
    }
    return status;
}

void read_surroundings(struct smpzone_domain *domain)
{
    domain->wiring.doing = "Reading";
    fabric_read_passwords(&domain->fabric);
    fabric_read_elsewhere(&domain->fabric, &domain->warnings);
}

void put_outcome(json_object *array, uint64_t address, const char *outcome)
{
    json_object *object = put_object(array, NULL);

    put_address(object, "sas_address", address);
    put_text(object, "outcome", outcome);
}
