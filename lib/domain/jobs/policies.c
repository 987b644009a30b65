#include "domain/jobs/policies.h"

#include "common/text.h"
#include "domain/device/disks.h"

#include <stdlib.h>

/* What is to be read, and how. */
struct order {
    bool (*read)(struct smpzone_domain *domain, const struct order *order);
    const char *name;
    const void *bytes;
    size_t size;
    const char *pconf;
    struct smpzone_policy *policy;
};

static char *text_of(struct smpzone_domain *domain, const struct order *order, size_t limit)
{
    if (order->bytes == NULL) {
        return text_read(&domain->work, order->name, limit, &domain->problem);
    }
    return check_file_size(order->name, order->size, limit, &domain->problem)
               ? text_decode(&domain->work, order->bytes, order->size, order->name,
                             &domain->problem)
               : NULL;
}

static bool look_up_paths(struct policy *policy, const struct wiring *wiring,
                          struct problem *problem)
{
    for (struct zone *zone = policy->zones; zone < policy->zones + policy->zone_count; zone++) {
        for (size_t i = 0; i < zone->selection_count; i++) {
            struct selection *selection = &zone->selections[i];

            if (selection->kind != SELECT_PATH) {
                continue;
            }
            if (wiring->own_count != 0) {
                return fail_at(problem, policy->file, selection->line,
                               "a path names a disk of this machine, which %s does not look at; "
                               "give its slot or SAS address",
                               wiring->own[0].node.path);
            }
            disk_name_of(selection->path, selection->disk);
        }
    }
    return true;
}

static bool read_zones(struct smpzone_domain *domain, const struct order *order)
{
    struct smpzone_policy *policy = order->policy;
    const char *file = heap_copy(&policy->heap, order->name);
    char *text = text_of(domain, order, TEXT_SIZE_MAX);

    policy->zones = text != NULL ? policy_parse(&policy->heap, file, text, &domain->problem) : NULL;
    if (policy->zones == NULL) {
        return false;
    }
    policy_map_addresses(policy->zones, &domain->map);
    address_map_warn_of_unused(&domain->map, file, &domain->warnings);
    return look_up_paths(policy->zones, &domain->wiring, &domain->problem);
}

static void make_roster(struct smpzone_policy *policy)
{
    const struct backup *backup = &policy->backup;

    policy->roster = (struct roster){
        .file = backup->file,
        .advice = "pass --map OLD=NEW if it was replaced, or --all to restore the rest",
        .all = heap_allocate(&policy->heap, backup->count, sizeof *policy->roster.all),
        .count = backup->count,
    };
    for (size_t i = 0; i < backup->count; i++) {
        policy->roster.all[i] =
            (struct listed){backup->expanders[i].sas_address, backup->expanders[i].line};
    }
}

static bool read_backup(struct smpzone_domain *domain, const struct order *order)
{
    struct smpzone_policy *policy = order->policy;
    const char *file = heap_copy(&policy->heap, order->name);
    char *text = text_of(domain, order, BACKUP_SIZE_MAX);

    if (text == NULL ||
        !backup_parse(&policy->backup, &policy->heap, file, text, &domain->problem) ||
        !backup_map_addresses(&policy->backup, &domain->map, &domain->problem)) {
        return false;
    }
    address_map_warn_of_unused(&domain->map, file, &domain->warnings);
    policy->is_backup = true;
    make_roster(policy);
    return true;
}

static void warn_of_ignored_line(struct warnings *warnings, const char *file, size_t line)
{
    if (line != 0) {
        warn(warnings,
             "%s:%zu: ignored, like every line that starts with a dash and is not --start", file,
             line);
    }
}

static bool read_permf(struct smpzone_domain *domain, const char *path,
                       struct smpzone_policy *policy)
{
    struct permf *permf = &policy->permf;
    char *text = text_read(&domain->work, path, TEXT_SIZE_MAX, &domain->problem);
    bool ok = text != NULL && permf_parse(permf, &policy->heap, heap_copy(&policy->heap, path),
                                          text, &domain->problem);

    if (ok && permf->disputed_line != 0) {
        warn(&domain->warnings,
             "%s:%zu: this is the row of group %u here, but of group %u for smp_utils, which takes "
             "only --start=N in decimal, and applies the last one to the whole file",
             path, permf->disputed_line, permf->our_source, permf->their_source);
    }
    warn_of_ignored_line(&domain->warnings, path, permf->ignored_line);
    return ok;
}

static bool read_pconf(struct smpzone_domain *domain, const char *path,
                       struct smpzone_policy *policy)
{
    char *text = text_read(&domain->work, path, TEXT_SIZE_MAX, &domain->problem);
    bool ok = text != NULL && pconf_parse(&policy->pconf, &policy->heap,
                                          heap_copy(&policy->heap, path), text, &domain->problem);

    warn_of_ignored_line(&domain->warnings, path, policy->pconf.ignored_line);
    return ok;
}

static bool read_tables(struct smpzone_domain *domain, const struct order *order)
{
    if (order->name == NULL && order->pconf == NULL) {
        return fail_with(&domain->problem, "neither a permf file nor a pconf file is given");
    }
    if (domain->map.count != 0) {
        return fail_with(&domain->problem, "--map needs a policy or a backup to map addresses in");
    }
    return (order->name == NULL || read_permf(domain, order->name, order->policy)) &&
           (order->pconf == NULL || read_pconf(domain, order->pconf, order->policy));
}

static enum smpzone_status fill_order(struct smpzone_domain *domain, void *argument)
{
    struct order *order = argument;

    if (order->name == NULL && order->read != read_tables) {
        return give_up(&domain->problem, SMPZONE_E_INPUT, "a file needs a name, even in memory");
    }
    order->policy = calloc(1, sizeof *order->policy);
    if (order->policy == NULL) {
        return SMPZONE_E_NO_MEMORY;
    }
    order->policy->heap.escape = &domain->escape; /* nothing is added to it later */
    return order->read(domain, order) ? SMPZONE_OK : SMPZONE_E_INPUT;
}

static enum smpzone_status read_any(struct smpzone_domain *domain, struct order order,
                                    struct smpzone_policy **policy)
{
    enum smpzone_status status = domain_call(domain, fill_order, &order);

    *policy = status == SMPZONE_OK ? order.policy : NULL;
    if (status != SMPZONE_OK) {
        smpzone_policy_free(order.policy);
    }
    return status;
}

enum smpzone_status smpzone_policy_read(struct smpzone_domain *domain, const char *name,
                                        const void *bytes, size_t size,
                                        struct smpzone_policy **policy)
{
    return read_any(domain,
                    (struct order){.read = read_zones, .name = name, .bytes = bytes, .size = size},
                    policy);
}

enum smpzone_status smpzone_policy_read_backup(struct smpzone_domain *domain, const char *name,
                                               const void *bytes, size_t size,
                                               struct smpzone_policy **policy)
{
    return read_any(domain,
                    (struct order){.read = read_backup, .name = name, .bytes = bytes, .size = size},
                    policy);
}

enum smpzone_status smpzone_policy_read_tables(struct smpzone_domain *domain, const char *permf,
                                               const char *pconf, struct smpzone_policy **policy)
{
    return read_any(domain, (struct order){.read = read_tables, .name = permf, .pconf = pconf},
                    policy);
}

void smpzone_policy_free(struct smpzone_policy *policy)
{
    if (policy != NULL) {
        heap_empty(&policy->heap);
        free(policy);
    }
}
