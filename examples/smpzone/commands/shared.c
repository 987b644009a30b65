#include "commands/shared.h"

#include "cli/input.h"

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

enum exit_status choose_expanders(const struct options *options, const struct policy *policy,
                                  bool claim, struct fabric *fabric, struct output *output)
{
    const struct choice choice = {.devices = options->operands,
                                  .device_count = options->operand_count,
                                  .policy = policy,
                                  .claim = claim};

    return fabric_choose(fabric, &choice, &output->problem);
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
