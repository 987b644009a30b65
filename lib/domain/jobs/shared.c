#include "domain/jobs/shared.h"

#include "cli/input.h"
#include "cli/progress.h"
#include "domain/device/disks.h"
#include "domain/survey/this_host.h"

#include <stdlib.h>

bool load_address_map(const struct options *options, struct address_map *map,
                      struct problem *problem)
{
    bool ok = true;

    *map = (struct address_map){0};
    for (size_t i = 0; ok && i < options->maps.count; i++) {
        ok = address_map_add(map, options->maps.all[i], problem);
    }
    return ok;
}

static bool look_up_paths(struct policy *policy, bool is_via, struct problem *problem)
{
    for (struct zone *zone = policy->zones; zone < policy->zones + policy->zone_count; zone++) {
        for (size_t i = 0; i < zone->selection_count; i++) {
            struct selection *selection = &zone->selections[i];

            if (selection->kind != SELECT_PATH) {
                continue;
            }
            if (is_via) {
                return fail_at(problem, policy->file, selection->line,
                               "a path names a disk of this machine, which --via does not look at; "
                               "give its slot or SAS address");
            }
            disk_name_of(selection->path, selection->disk);
        }
    }
    return true;
}

bool load_policy(const struct options *options, struct policy **policy, struct output *output)
{
    struct address_map map;
    bool ok = load_address_map(options, &map, &output->problem) &&
              read_policy_file(options->file, policy, &output->problem);

    if (ok && *policy != NULL) {
        policy_map_addresses(*policy, &map);
        address_map_warn_of_unused(&map, options->file, &output->warnings);
        ok = look_up_paths(*policy, options->via != NULL, &output->problem);
    } else if (ok && map.count != 0) {
        ok = fail_with(&output->problem, "--map needs a policy or a backup to map addresses in");
    }
    address_map_free(&map);
    return ok;
}

struct choice choice_of(const struct options *options, const struct policy *policy, bool claim)
{
    return (struct choice){.devices = options->operands,
                           .device_count = options->operand_count,
                           .policy = policy,
                           .all = options->all,
                           .claim = claim};
}

enum exit_status choose_expanders(const struct options *options, const struct policy *policy,
                                  bool claim, struct fabric *fabric, struct output *output)
{
    const struct choice choice = choice_of(options, policy, claim);

    progress_say("Looking for");
    return fabric_choose(fabric, &choice, &output->warnings, &output->problem);
}

enum exit_status read_expanders(const struct options *options, unsigned saved,
                                struct fabric *fabric, struct output *output)
{
    const struct repeated *given = &options->host_addresses;
    uint64_t *addresses = allocate(given->count, sizeof *addresses);
    enum exit_status status = EXIT_DONE;

    for (size_t i = 0; status == EXIT_DONE && i < given->count; i++) {
        if (!parse_address(given->all[i], &addresses[i])) {
            status = give_up(&output->problem, EXIT_USAGE,
                             "--host-address: \"%.60s\" is not a SAS address: write " ADDRESS_HINT,
                             given->all[i]);
        }
    }
    progress_say("Reading");
    if (status == EXIT_DONE) {
        status = fabric_read(fabric, saved, &output->problem);
    }
    if (status == EXIT_DONE &&
        !settle_host_addresses(&fabric->survey, addresses, given->count, &output->problem)) {
        status = EXIT_USAGE;
    }
    progress_clear();
    free(addresses);
    return status;
}

void read_surroundings(struct fabric *fabric, struct output *output)
{
    progress_say("Reading");
    fabric_read_passwords(fabric);
    fabric_read_elsewhere(fabric, &output->warnings);
    progress_clear();
}

void report_outcome(json_object *array, uint64_t address, const char *outcome, const char *sentence)
{
    if (array == NULL) {
        progress_clear();
        printf("Expander " ADDRESS_FORMAT ": %s.\n", address, sentence);
        return;
    }
    json_object *object = put_object(array, NULL);
    put_address(object, "sas_address", address);
    put_text(object, "outcome", outcome);
}
