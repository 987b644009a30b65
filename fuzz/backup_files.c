/* Backups. What is restored can be backed up again, and that restores as the same. */
#include "files.h"

#include "domain/formats/backup.h"

/* Makes the backup's values those of the survey. False if it is refused. */
static bool restore(const char *text, struct survey *survey)
{
    struct warnings warnings = {0};
    struct problem problem;
    struct backup backup;
    bool ok = backup_parse(&backup, NULL, FILE_NAME, text, &problem) &&
              backup_restore(&backup, true, survey, &warnings, &problem);

    if (!ok) {
        check_problem(&problem);
    }
    for (size_t i = 0; ok && i < survey->chosen; i++) {
        struct smpzone_snapshot *snapshot = &survey->expanders[i]->snapshot;

        REQUIRE(survey->wanted[i].table.groups == snapshot->current.table.groups);
        for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
            REQUIRE(survey->wanted[i].phys[phy].zone_group < snapshot->current.table.groups);
        }
        snapshot->current = survey->wanted[i];
        snapshot->saved = survey->wanted_saved[i];
    }
    backup_free(&backup);
    warnings_free(&warnings);
    return ok;
}

static void round_trip(const struct survey *survey)
{
    struct survey again;
    json_object **backup = new_document(NULL);

    put_backup(*backup, survey);
    make_survey(&again, survey->count);
    REQUIRE(restore(document_text(*backup), &again));
    for (size_t i = 0; i < survey->count; i++) {
        const struct smpzone_snapshot *snapshot = survey->members[i].before;

        REQUIRE(smpzone_manager_compare(snapshot, &snapshot->current, &again.wanted[i]) == 0);
        REQUIRE(smpzone_manager_compare(snapshot, &snapshot->saved, &again.wanted_saved[i]) == 0);
    }
    survey_free(&again);
    drop_document(backup);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct problem problem;
    char *text = text_decode(NULL, data, size, FILE_NAME, &problem);

    for (size_t count = 1; text != NULL && count <= 2; count++) {
        struct survey survey;

        make_survey(&survey, count);
        if (restore(text, &survey)) {
            round_trip(&survey);
        }
        survey_free(&survey);
    }
    free(text);
    return 0;
}
