/* permf, pconf and password files. The input is a file, in any encoding, and is tried as each. */
#include "files.h"

#include "common/memory.h"
#include "domain/formats/hexfile.h"
#include "domain/formats/password_file.h"

static struct smpzone_snapshot snapshot;

/* Lays a file over the snapshot's own values. False if it is refused. */
static bool load(char *text, bool is_permf, struct smpzone_zoning *values)
{
    struct problem problem;
    struct permf permf = {0};
    struct pconf pconf;
    bool ok = is_permf ? permf_parse(&permf, NULL, FILE_NAME, text, &problem) &&
                             permf_overlay(&permf, &snapshot, values, &problem)
                       : pconf_parse(&pconf, NULL, FILE_NAME, text, &problem) &&
                             pconf_overlay(&pconf, &snapshot, values, &problem);

    if (!ok) {
        check_problem(&problem);
    }
    free(permf.rows);
    free(text);
    return ok;
}

/* What loads can be exported, and the export loads as the same. */
static void round_trip(const char *text, bool is_permf, bool narrow)
{
    static struct smpzone_zoning again;
    struct phrase exported = {0};

    make_snapshot(&snapshot, narrow);
    again = snapshot.current;
    if (!load(copy_text(text), is_permf, &snapshot.current)) {
        return;
    }
    REQUIRE(smpzone_table_is_valid(&snapshot.current.table));
    (is_permf ? permf_write : pconf_write)(&exported, &snapshot);
    REQUIRE(load(exported.text, is_permf, &again));
    REQUIRE(smpzone_manager_compare(&snapshot, &snapshot.current, &again) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct password_readings readings;
    struct problem problem;
    char *text = text_decode(NULL, data, size, FILE_NAME, &problem);

    if (text != NULL) {
        round_trip(text, true, size % 2 == 0);
        round_trip(text, false, size % 2 == 0);
    }
    if (password_file_parse(&readings, NULL, FILE_NAME, data, size, &problem)) {
        REQUIRE(readings.count == 1 || readings.count == 2);
    }
    free(text);
    return 0;
}
