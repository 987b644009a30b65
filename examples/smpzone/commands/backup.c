/* `backup` and `restore`. */
#include "commands/change.h"

#include "common/text.h"
#include "formats/backup.h"
#include "plan/review.h"

#include <stdlib.h>

enum exit_status command_backup(const struct options *options, struct fabric *fabric,
                                struct output *output)
{
    enum exit_status status = choose_expanders(options, NULL, false, fabric, output);

    if (status != EXIT_DONE ||
        (status = read_expanders(options, ZONING_SETTINGS, fabric, output)) != EXIT_DONE) {
        return status;
    }
    output_replace_json(output, NULL);
    backup_write(stdout, &fabric->survey);
    review_omissions(&fabric->survey, "backup", &output->warnings);
    return EXIT_DONE;
}

struct restoration {
    struct backup backup;
    bool exact;
};

static bool want(const void *source, bool save, struct survey *survey, struct placement *placement,
                 struct output *output)
{
    const struct restoration *restoration = source;

    (void)placement;
    if (!backup_restore(&restoration->backup, restoration->exact, survey, &output->warnings,
                        &output->problem)) {
        return false;
    }
    if (save && !restoration->exact) {
        survey_save_wanted(survey);
    }
    return !save || survey_can_save(survey, ZONING_SETTINGS, &output->problem);
}

static bool load_backup(const struct options *options, struct backup *backup, struct output *output)
{
    struct problem *problem = &output->problem;
    struct address_map map;
    char *text = load_address_map(options, &map, problem)
                     ? text_read_up_to(options->file, BACKUP_SIZE_MAX, problem)
                     : NULL;
    bool ok = text != NULL && backup_parse(backup, options->file, text, problem) &&
              backup_map_addresses(backup, &map, problem);

    if (ok) {
        address_map_warn_of_unused(&map, options->file, &output->warnings);
    }
    address_map_free(&map);
    free(text);
    return ok;
}

/* Without DEVICE, it takes every expander in the backup. */
static enum exit_status restore(const struct restoration *restoration,
                                const struct options *options, struct fabric *fabric,
                                struct output *output)
{
    const struct backup *backup = &restoration->backup;
    const struct change change = {.want = want, .source = restoration};
    enum exit_status status = fabric_find(fabric, &output->problem);

    for (size_t i = 0;
         status == EXIT_DONE && options->operand_count == 0 && !options->all && i < backup->count;
         i++) {
        const struct backed_up *expander = &backup->expanders[i];
        const struct smpzone_bsg_node *node = fabric_node(fabric, expander->sas_address);

        if (node == NULL) {
            problem_set(&output->problem, backup->file, expander->line,
                        "this host has no expander " ADDRESS_FORMAT
                        "; pass --map OLD=NEW if it was replaced, or --all to restore the rest",
                        expander->sas_address);
            return EXIT_USAGE;
        }
        status = fabric_add(fabric, node, &output->problem);
    }
    return status == EXIT_DONE ? change_zoning(&change, options, fabric, output) : status;
}

enum exit_status command_restore(const struct options *options, struct fabric *fabric,
                                 struct output *output)
{
    struct restoration restoration = {.exact = options->exact};
    enum exit_status status = load_backup(options, &restoration.backup, output)
                                  ? restore(&restoration, options, fabric, output)
                                  : EXIT_USAGE;

    backup_free(&restoration.backup);
    return status;
}
