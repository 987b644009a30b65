#include "domain/formats/password_file.h"

#include "common/notation.h"
#include "common/text.h"

#include <stdlib.h>
#include <string.h>

#define HEX_DIGITS "0123456789abcdefABCDEF"
#define SEPARATORS " \t,"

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

/* The password as smp_utils puts it together, line by line. */
struct gatherer {
    struct smpzone_password password;
    size_t length;
    bool started;
    bool packed; /* the first word had over two digits, so every line is one run of digit pairs */
    bool ended;
    bool drops_hex;
};

static bool gather(struct gatherer *gatherer, unsigned long byte)
{
    if (byte > UINT8_MAX || gatherer->length == sizeof gatherer->password.bytes) {
        return false;
    }
    gatherer->password.bytes[gatherer->length++] = (uint8_t)byte;
    return true;
}

/* Whatever follows the closing quote is ignored. */
static bool gather_quoted(struct gatherer *gatherer, const char *line)
{
    const char *at = line + 1;

    for (; *at != line[0]; at++) {
        if (*at == '\0' || *at == '\n' || !gather(gatherer, (unsigned char)*at)) {
            return false;
        }
    }
    gatherer->ended = true;
    return true;
}

static bool gather_hex(struct gatherer *gatherer, const char *line)
{
    const char *end = line + strspn(line, HEX_DIGITS SEPARATORS);
    bool ok = *end == '\0' || *end == '\n' || *end == '#';

    gatherer->packed = gatherer->started ? gatherer->packed : strspn(line, HEX_DIGITS) > 2;
    for (; ok && gatherer->packed && hex_digit(line[0]) >= 0 && hex_digit(line[1]) >= 0;
         line += 2) {
        ok = gather(gatherer,
                    (unsigned long)hex_digit(line[0]) * 16U + (unsigned long)hex_digit(line[1]));
    }
    while (ok && !gatherer->packed && line < end) {
        ok = hex_digit(*line) >= 0 && gather(gatherer, strtoul(line, NULL, 16));
        line += strspn(line, HEX_DIGITS);
        line += strspn(line, SEPARATORS);
    }
    gatherer->drops_hex |= line + strspn(line, SEPARATORS) < end;
    return ok;
}

static bool gather_line(struct gatherer *gatherer, const char *line)
{
    if (line[0] == '"' || line[0] == '\'') {
        return gather_quoted(gatherer, line);
    }
    if (strncmp(line, "-1", 2) != 0) {
        return gather_hex(gatherer, line);
    }
    memset(&gatherer->password.bytes[gatherer->length], 0xFF,
           sizeof gatherer->password.bytes - gatherer->length);
    gatherer->ended = true;
    return true;
}

/* False where smp_utils refuses the file. */
static bool parse_as_smp_utils(struct password_readings *readings, const char *text)
{
    struct gatherer gatherer = {0};

    while (*text != '\0' && !gatherer.ended) {
        text += strspn(text, " \t");
        if (*text != '\0' && *text != '\n' && *text != '#') {
            if (!gather_line(&gatherer, text)) {
                return false;
            }
            gatherer.started = true;
        }
        text += strcspn(text, "\n");
        text += *text != '\0';
    }
    *readings = (struct password_readings){.all = {gatherer.password},
                                           .count = 1,
                                           .is_blank = !gatherer.started,
                                           .drops_hex = gatherer.drops_hex};
    return true;
}

/* smp_utils takes the bytes as they are. Where it cannot, they may be in another encoding. */
bool password_file_parse(struct password_readings *readings, struct heap *heap, const char *file,
                         const uint8_t *bytes, size_t size, struct problem *problem)
{
    char *text = text_decode(heap, bytes, size, file, problem);
    struct smpzone_password as_text;

    *readings = (struct password_readings){0};
    if (text == NULL) {
        return false;
    }
    char *raw = memcpy(heap_allocate(heap, size + 1, 1), bytes, size);
    if (strlen(raw) != size || !parse_as_smp_utils(readings, raw) || readings->is_blank) {
        *readings = (struct password_readings){0};
        (void)parse_as_smp_utils(readings, text);
    }
    if (password_parse(&as_text, file, text, problem) &&
        (readings->count == 0 || memcmp(&as_text, &readings->all[0], sizeof as_text) != 0)) {
        readings->all[readings->count++] = as_text;
    }
    heap_release(raw);
    heap_release(text);
    return readings->count != 0;
}

bool password_file_check_new(const struct password_readings *readings, const char *file,
                             struct warnings *warnings, struct problem *problem)
{
    if (readings->is_blank) {
        return fail_at(problem, file, 0,
                       "the password is empty, or only a comment; put it in quotes, or write '' "
                       "for the password ZERO");
    }
    if (readings->drops_hex) {
        warn(warnings,
             "%s is read as hex, as smp_utils reads it, and some of its digits are ignored; a "
             "password that is text needs quotes",
             file);
    } else if (readings->count > 1) {
        warn(warnings,
             "%s is read as smp_utils reads it: as hex, or as what stands between quotes, and not "
             "as a plain line of text",
             file);
    }
    return true;
}
