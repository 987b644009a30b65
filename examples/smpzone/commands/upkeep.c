/* `password`, `unlock` and `rescan`. */
#include "commands/commands.h"

#include "commands/outcomes.h"
#include "commands/results.h"
#include "common/words.h"

#include <string.h>

static const char *explain_outcome(const char *outcome, enum smpzone_revision revision)
{
    static const char *const sentences[][2] = {
        {"saved", "password changed and saved"},
        {"changed", "password changed"},
        {"not_locked", "it was not locked"},
        {"unlocked", "unlocked; whatever was staged is dropped"},
        {"locked", "still locked"},
    };

    for (size_t i = 0; i < LENGTH_OF(sentences); i++) {
        if (strcmp(outcome, sentences[i][0]) == 0) {
            return sentences[i][1];
        }
    }
    /* It is "save_unverified". */
    return revision == SMPZONE_REVISION_07_305R0 || revision == SMPZONE_REVISION_2006
               ? "password changed, and saved if it can be; this revision cannot say"
               : "password changed; its save has ended";
}

static struct sentence word_outcome(const struct session *session, json_object *outcome)
{
    struct sentence words;

    snprintf(words.text, sizeof words.text, "%s",
             explain_outcome(text_in(outcome, "outcome"), session->revision));
    return words;
}

static enum exit_status report_outcomes(struct session *session, enum smpzone_status called)
{
    enum exit_status status = output_take_results(session->output, session->domain, called);

    print_outcomes(session, word_outcome, status == EXIT_DONE);
    return status;
}

enum exit_status command_password(struct session *session)
{
    const char *path = session->options->new_password_file;
    unsigned relaxations = session->options->save ? 0U : SMPZONE_RELAX_UNSAVED;
    struct smpzone_domain *domain = session->domain;
    struct smpzone_password replacement;
    enum exit_status status = EXIT_DONE;

    if (path != NULL) {
        status = output_take(session->output, domain,
                             smpzone_domain_read_new_password(domain, path, &replacement));
    }
    if (status == EXIT_DONE) {
        status =
            report_outcomes(session, smpzone_domain_change_password(
                                         domain, path != NULL ? &replacement : NULL, relaxations));
    }
    explicit_bzero(&replacement, sizeof replacement);
    return status;
}

enum exit_status command_unlock(struct session *session)
{
    return report_outcomes(session, smpzone_domain_unlock(session->domain));
}

/* Those of the array `key`. Returns how many they are. */
static size_t print_units(const struct output *output, const char *key, const char *node_key,
                          const char *verb)
{
    const struct page page = output_page(output, stdout);
    json_object *disk = NULL;
    size_t count = 0;

    for (; (disk = result_at(output, key, count)) != NULL; count++) {
        const char *name = &text_in(disk, node_key)[strlen("/dev/")];

        page_line(&page, STYLE_PLAIN, "%s %s, %s.", verb,
                  disk_title(name, text_in(disk, "serial")).text, text_in(disk, "sas_address"));
    }
    return count;
}

static size_t print_removed_maps(const struct output *output)
{
    json_object *map = NULL;
    size_t count = 0;

    for (; (map = result_at(output, "removed_maps", count)) != NULL; count++) {
        printf("Removed the idle multipath map %s.\n", text_in(map, "name"));
    }
    return count;
}

enum exit_status command_rescan(struct session *session)
{
    struct output *output = session->output;
    enum exit_status status =
        output_take_results(output, session->domain, smpzone_domain_rescan(session->domain));

    if (output->json != NULL) {
        return status;
    }
    size_t count = print_removed_maps(output);
    count += print_units(output, "deleted", "block_device", "Deleted");
    count += print_units(output, "deleted_others", "character_device", "Deleted");
    count += print_units(output, "kept", "block_device", "Kept");
    count += print_units(output, "kept_others", "character_device", "Kept");
    count += print_units(output, "found", "block_device", "Found");
    count += print_units(output, "found_others", "character_device", "Found");
    count += print_units(output, "repartitioned", "block_device", "Read new partitions on");
    if (count == 0 && status == EXIT_DONE) {
        puts("No disk to delete, and none found.");
    }
    return status;
}
