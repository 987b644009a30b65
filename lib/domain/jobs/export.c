/* `export`: the present zoning as a policy, or as smp_utils' files. */
#include "domain/jobs/shared.h"

#include "domain/formats/hexfile.h"
#include "domain/json/policy.h"
#include "domain/plan/review.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static enum exit_status export_policy(struct fabric *fabric, struct output *output)
{
    json_object *policy =
        policy_of_survey(&fabric->survey, fabric->node_count > 1, &output->problem);

    if (policy == NULL) {
        return EXIT_FAILED;
    }
    if (output->json != NULL) { /* JSON is YAML too, so this is the whole document */
        output_replace_json(output, policy);
    } else {
        policy_write_yaml(stdout, &fabric->survey, policy);
        json_object_put(policy);
    }
    review_omissions(&fabric->survey, "policy", &output->warnings);
    return EXIT_DONE;
}

/* A file is written beside its place, and moved there only when both are whole. */
struct new_file {
    const char *path;
    void (*write)(FILE *out, const struct smpzone_snapshot *snapshot);
    char temporary[PATH_MAX];
};

static FILE *open_file(struct new_file *file)
{
    struct stat status;

    if (lstat(file->path, &status) == 0 && !S_ISREG(status.st_mode)) {
        return fopen(file->path, "w"); /* a device, a pipe or a link, which must stay what it is */
    }
    snprintf(file->temporary, sizeof file->temporary, "%s.%ld.tmp", file->path, (long)getpid());
    return fopen(file->temporary, "wx");
}

static bool write_file(struct new_file *file, const struct smpzone_snapshot *snapshot,
                       struct problem *problem)
{
    if (file->path == NULL) {
        return true;
    }
    FILE *out = strcmp(file->path, "-") == 0 ? stdout : open_file(file);
    if (out != NULL) {
        file->write(out, snapshot);
    }
    return out == stdout || (out != NULL && (ferror(out) | fclose(out)) == 0) ||
           fail_at(problem, file->path, 0, "%s", strerror(errno));
}

static enum exit_status export_files(const struct options *options, const struct survey *survey,
                                     struct output *output)
{
    const struct smpzone_snapshot *snapshot = survey->members[0].before;
    struct problem *problem = &output->problem;
    struct new_file files[] = {{options->permf, permf_write, ""},
                               {options->pconf, pconf_write, ""}};

    if (survey->chosen != 1) {
        return give_up(problem, EXIT_USAGE,
                       "--permf and --pconf hold one expander; name one DEVICE");
    }
    if (files[0].path != NULL && files[1].path != NULL &&
        strcmp(files[0].path, files[1].path) == 0) {
        return give_up(problem, EXIT_USAGE, "--permf and --pconf must be different files");
    }
    bool ok = write_file(&files[0], snapshot, problem) && write_file(&files[1], snapshot, problem);
    for (size_t i = 0; i < LENGTH_OF(files); i++) {
        if (files[i].temporary[0] != '\0') {
            ok = ok && (rename(files[i].temporary, files[i].path) == 0 ||
                        fail_at(problem, files[i].path, 0, "%s", strerror(errno)));
            unlink(files[i].temporary);
        }
    }
    if (ok) {
        review_omissions(survey, "export", &output->warnings);
    }
    if (ok && !snapshot->current.enabled) {
        warn(&output->warnings, "zoning is disabled now, but applying these files enables it");
    }
    return ok ? EXIT_DONE : EXIT_FAILED;
}

enum exit_status command_export(const struct options *options, struct fabric *fabric,
                                struct output *output)
{
    bool as_files = options->permf != NULL || options->pconf != NULL;
    enum exit_status status = choose_expanders(options, NULL, false, fabric, output);

    if (status != EXIT_DONE ||
        (status = read_expanders(options, as_files ? 0 : SMPZONE_SETTING_PHYS, fabric, output)) !=
            EXIT_DONE) {
        return status;
    }
    return as_files ? export_files(options, &fabric->survey, output)
                    : export_policy(fabric, output);
}
