/* `backup` and `restore`. */
#include "domain/change/change.h"

#include "common/text.h"
#include "domain/formats/backup.h"
#include "domain/plan/review.h"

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
    struct roster roster = {
        .file = backup->file,
        .advice = "pass --map OLD=NEW if it was replaced, or --all to restore the rest",
        .all = allocate(backup->count, sizeof *roster.all),
        .count = backup->count,
    };
    const struct change change = {
        .saved = SMPZONE_SETTING_PHYS, .roster = &roster, .want = want, .source = restoration};

    for (size_t i = 0; i < backup->count; i++) {
        roster.all[i] =
            (struct listed){backup->expanders[i].sas_address, backup->expanders[i].line};
    }
    enum exit_status status = change_zoning(&change, options, fabric, output);
    free(roster.all);
    return status;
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
