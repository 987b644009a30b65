#include "formats/password_file.h"

#include "formats/hexfile.h"

#include <string.h>

/* Blank lines, and comments that have something after them. A lone "#..." is a password. */
static char *skip_preamble(char *text)
{
    for (;;) {
        text += strspn(text, "\n");
        char *next = text + strcspn(text, "\n");
        if (text[0] != '#' || next[strspn(next, "\n")] == '\0') {
            return text;
        }
        text = next;
    }
}

/* No text password is as long as 32 bytes written in hex, so the two cannot be confused. */
static bool parse_as_hex(struct smpzone_password *password, char *text)
{
    size_t count = 0;

    for (char *end = strchr(text, '\n'); end != NULL; end = strchr(end, '\n')) {
        *end = ' ';
    }
    return parse_hex_bytes(text, password->bytes, sizeof password->bytes, &count) == NULL &&
           count == sizeof password->bytes;
}

bool password_parse(struct smpzone_password *password, const char *file, char *text,
                    struct problem *problem)
{
    char *line = skip_preamble(text);
    size_t length = strcspn(line, "\n");
    bool alone = line[length + strspn(&line[length], "\n")] == '\0';

    memset(password, 0, sizeof *password);
    if (length == 0) {
        return fail_at(problem, file, 0, "the password is empty; write '' for the password ZERO");
    }
    if (alone && length == 2 && strncmp(line, "-1", 2) == 0) {
        memset(password, 0xFF, sizeof *password); /* DISABLED */
        return true;
    }
    if (length >= 2 && (line[0] == '"' || line[0] == '\'') && line[length - 1] == line[0]) {
        line++;
        length -= 2;
    }
    if (alone && length <= sizeof password->bytes) {
        memcpy(password->bytes, line, length);
        return true;
    }
    return parse_as_hex(password, line) ||
           fail_at(problem, file, 0,
                   "a password is one line of at most 32 bytes, or exactly 32 bytes in hex");
}
