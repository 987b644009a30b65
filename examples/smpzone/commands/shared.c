#include "commands/shared.h"

#include "cli/input.h"
#include "device/disks.h"

bool credentials_load(struct credentials *credentials, const char *path, struct problem *problem)
{
    *credentials = (struct credentials){.given = path != NULL};
    return path == NULL || read_password_file(path, &credentials->password, problem);
}

bool credentials_try_another(struct credentials *credentials, const char *prompt)
{
    struct problem ignored;

    if (credentials->given || !can_prompt()) {
        return false;
    }
    credentials->given = prompt_password(prompt, &credentials->password, &ignored);
    return credentials->given;
}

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

static void look_up_paths(struct policy *policy)
{
    for (struct zone *zone = policy->zones; zone < policy->zones + policy->zone_count; zone++) {
        for (size_t i = 0; i < zone->selection_count; i++) {
            if (zone->selections[i].kind == SELECT_PATH) {
                disk_name_of(zone->selections[i].path, zone->selections[i].disk);
            }
        }
    }
}

bool load_policy(const struct options *options, struct policy **policy, struct output *output)
{
    struct address_map map;
    bool ok = load_address_map(options, &map, &output->problem) &&
              read_policy_file(options->policy, policy, &output->problem);

    if (ok && *policy != NULL) {
        policy_map_addresses(*policy, &map);
        address_map_warn_of_unused(&map, options->policy, &output->warnings);
        look_up_paths(*policy);
    } else if (ok && map.count != 0) {
        ok = fail_with(&output->problem, "--map needs a policy or a backup to map addresses in");
    }
    address_map_free(&map);
    return ok;
}

enum exit_status choose_expanders(const struct options *options, const struct policy *policy,
                                  bool claim, struct fabric *fabric, struct output *output)
{
    const struct choice choice = {.devices = options->operands,
                                  .device_count = options->operand_count,
                                  .policy = policy,
                                  .all = options->all,
                                  .claim = claim};

    return fabric_choose(fabric, &choice, &output->warnings, &output->problem);
}

void report_outcome(json_object *array, uint64_t address, const char *outcome, const char *sentence)
{
    if (array == NULL) {
        printf("Expander " ADDRESS_FORMAT ": %s.\n", address, sentence);
        return;
    }
    json_object *object = put_object(array, NULL);
    put_address(object, "sas_address", address);
    put_text(object, "outcome", outcome);
}
