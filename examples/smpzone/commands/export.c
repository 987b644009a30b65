/* `backup` and `export`. */
#include "commands/commands.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A backup is JSON, and JSON is YAML too, so either is the whole document. */
static enum exit_status export_whole(struct session *session, enum smpzone_export format)
{
    const char *text = NULL;
    enum exit_status status = output_take(session->output, session->domain,
                                          smpzone_domain_export(session->domain, format, &text));

    if (status == EXIT_DONE) {
        output_drop_json(session->output);
        fputs(text, stdout);
    }
    return status;
}

enum exit_status command_backup(struct session *session)
{
    return export_whole(session, SMPZONE_EXPORT_BACKUP);
}

/* A file is written beside its place, and moved there only when both are whole. */
struct new_file {
    const char *path;
    const char *text;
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

static bool write_file(struct new_file *file, struct problem *problem)
{
    if (file->path == NULL) {
        return true;
    }
    FILE *out = strcmp(file->path, "-") == 0 ? stdout : open_file(file);
    if (out != NULL) {
        fputs(file->text, out);
    }
    return out == stdout || (out != NULL && (ferror(out) | fclose(out)) == 0) ||
           fail_at(problem, file->path, 0, "%s", strerror(errno));
}

static enum exit_status export_files(struct session *session)
{
    struct problem *problem = &session->output->problem;
    struct new_file files[] = {{.path = session->options->permf},
                               {.path = session->options->pconf}};

    if (files[0].path != NULL && files[1].path != NULL &&
        strcmp(files[0].path, files[1].path) == 0) {
        return give_up(problem, EXIT_USAGE, "--permf and --pconf must be different files");
    }
    enum exit_status status =
        output_take(session->output, session->domain,
                    smpzone_domain_export_tables(session->domain, &files[0].text, &files[1].text));
    if (status != EXIT_DONE) {
        return status;
    }
    bool ok = write_file(&files[0], problem) && write_file(&files[1], problem);
    for (size_t i = 0; i < LENGTH_OF(files); i++) {
        if (files[i].temporary[0] != '\0') {
            ok = ok && (rename(files[i].temporary, files[i].path) == 0 ||
                        fail_at(problem, files[i].path, 0, "%s", strerror(errno)));
            unlink(files[i].temporary);
        }
    }
    return ok ? EXIT_DONE : EXIT_FAILED;
}

enum exit_status command_export(struct session *session)
{
    const struct options *options = session->options;

    if (options->permf != NULL || options->pconf != NULL) {
        return options->portable ? give_up(&session->output->problem, EXIT_USAGE,
                                           "--portable is for a policy, not for --permf or --pconf")
                                 : export_files(session);
    }
    if (options->portable) {
        return export_whole(session,
                            options->json ? SMPZONE_EXPORT_PORTABLE_JSON : SMPZONE_EXPORT_PORTABLE);
    }
    return export_whole(session,
                        options->json ? SMPZONE_EXPORT_POLICY_JSON : SMPZONE_EXPORT_POLICY);
}
