/* Backups. backup-1.json is the fixture of version 1, and must never change. */
#include "made_up.h"

#include "common/text.h"
#include "domain/formats/backup.h"

#include <stdlib.h>

/* Restores the fixture, with the first `from` in it changed to `to`, onto the trial's expander. */
static bool restore(struct trial *trial, const char *from, const char *to)
{
    char *fixture = text_read(NULL, "backup-1.json", TEXT_SIZE_MAX, &trial->problem);
    struct phrase text = {0};
    struct backup backup;

    assert_non_null(fixture);
    const char *at = strstr(fixture, from);
    assert_non_null(at);
    phrase_add(&text, "%.*s%s%s", (int)(at - fixture), fixture, to, at + strlen(from));
    warnings_free(&trial->warnings);
    bool ok = backup_parse(&backup, NULL, "backup", text.text, &trial->problem) &&
              backup_restore(&backup, true, &trial->survey, &trial->warnings, &trial->problem);
    backup_free(&backup);
    free(text.text);
    free(fixture);
    return ok;
}

TEST(version_1_is_read_exactly_and_written_as_it_was)
{
    struct trial trial = {0};
    struct smpzone_snapshot *snapshot = &add_module(&trial.survey, MODULE_A, ENCLOSURE)->snapshot;

    seal(&trial.survey);
    assert_true(restore(&trial, "", ""));
    const struct smpzone_zoning *current = &trial.survey.wanted[0];
    const struct smpzone_zoning *saved = &trial.survey.wanted_saved[0];
    assert_true(current->enabled && !saved->enabled);
    assert_true(current->phys[1].zone_group == 8 && current->phys[1].zone_group_persistent);
    assert_true(current->phys[5].zone_group == 127 && current->phys[5].inside_zpsds_persistent);
    assert_true(current->phys[23].requested_inside_zpsds && saved->phys[23].zone_group == 1);
    assert_true(smpzone_table_allows(&current->table, 8, 2) &&
                smpzone_table_allows(&current->table, 2, 8));
    assert_true(smpzone_table_allows(&current->table, 8, 127) &&
                !smpzone_table_allows(&current->table, 127, 8));
    assert_non_null(warning_with(&trial, "asymmetric"));

    snapshot->current = *current;
    snapshot->saved = *saved;
    json_object **written = new_document(NULL);
    put_backup(*written, &trial.survey);
    char *fixture = text_read(NULL, "backup-1.json", TEXT_SIZE_MAX, &trial.problem);
    json_object *released = json_tokener_parse(fixture);
    assert_string_equal(document_text(*written), document_text(released));
    json_object_put(released);
    drop_document(written);
    free(fixture);
    trial_free(&trial);
}

TEST(a_damaged_or_foreign_backup_is_refused_with_its_line)
{
    static const char *const cases[][3] = {
        {"smpzone-backup", "other", "backup:1: this is not a file that"},
        {"\"version\": 1", "\"version\": 2, \"more\": 0",
         "backup:1: this backup is of version \"2\""},
        {"6-22", "6-21", "backup:15: phy 22 is missing"},
        {"6-22", "5-22", "backup:20: phy 5 is listed twice"},
        {"\"23\"", "\"23-24\"", "backup:22: phy 24 is past number_of_phys"},
        {"127", "128", "backup:20: zone_group must be a number from 0 to 127"},
        {"0102", "02", "backup:26: a row must be 16 bytes"},
        {"\"8\":", "\"2\":", "backup:27: the row of group 2 is given twice"},
        {"128", "64", "backup:8: unknown zone_groups"},
        {"  ]\n}", "", "invalid JSON: expected ',' or ']'"},
        {"  ]\n}", "  ]\n", "invalid JSON: expected ',' or '}'"},
        {"  ]\n}", "  ], \"cut", "invalid JSON: a string has no closing quote"},
        {"  ]\n}", "  ], \"\\q\": 1}", "invalid JSON: a string has a bad escape"},
        {"  ]\n}", "  ], \"key\": *alias}", "invalid JSON: unexpected text"},
        {"  ]\n}", "  ]\n}\n---\n{}", "invalid JSON: unexpected text"},
        {"{", "%YAML 9.9\n---\n{", "invalid JSON: unexpected text"},
        {"a000", "b000", "expander 0x000000000000a000 is not in this backup"},
    };
    struct trial trial = {0};

    add_module(&trial.survey, MODULE_A, ENCLOSURE);
    seal(&trial.survey);
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_false(restore(&trial, cases[i][0], cases[i][1]));
        assert_has(trial.problem.text, cases[i][2]);
    }
    trial.survey.expanders[0]->snapshot.general.number_of_phys = 25;
    assert_false(restore(&trial, "", ""));
    assert_has(trial.problem.text, "this is for 24 phys");
    trial_free(&trial);
}

TEST(a_replacement_with_more_groups_takes_the_same_zoning)
{
    struct trial trial = {0};

    assert_ok(smpzone_table_init(
        &add_module(&trial.survey, MODULE_A, ENCLOSURE)->snapshot.current.table, 256));
    seal(&trial.survey);
    assert_true(restore(&trial, "\"8000", "\"0000"));
    struct smpzone_table expected;
    assert_ok(smpzone_table_init(&expected, 256));
    assert_ok(smpzone_table_set_pair(&expected, 2, 8, true));
    assert_true(smpzone_table_equal(&trial.survey.wanted[0].table, &expected));
    trial_free(&trial);
}

TEST(a_host_on_anothers_phys_is_a_hazard)
{
    struct trial trial = {0};

    add_module(&trial.survey, MODULE_A, ENCLOSURE);
    seal(&trial.survey);
    assert_true(restore(&trial, "a002", "a009")); /* whose phys get nothing */
    assert_int_equal(warnings_count_hazards(&trial.warnings), 0);
    assert_true(restore(&trial, "a001", "a009"));
    assert_int_equal(warnings_count_hazards(&trial.warnings), 1);
    assert_non_null(warning_with(&trial, "would get what the backup gave to 0x000000000000a009"));
    trial_free(&trial);
}
