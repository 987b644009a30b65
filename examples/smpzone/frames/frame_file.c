#include "frames/frame_file.h"

#include <smpzone/crc.h>

#include "common/frames.h"
#include "common/notation.h"
#include "common/text.h"

#include <stdlib.h>
#include <string.h>

#define ROW_BYTES 16U
#define HEX_DIGITS "0123456789abcdefABCDEF"

/* One line of a dump. */
struct row {
    uint8_t bytes[ROW_BYTES];
    size_t count;
};

/* Up to 16 bytes of two digits, one or two blanks apart. Returns what follows them. */
static const char *read_row(const char *text, struct row *row)
{
    for (row->count = 0; row->count < ROW_BYTES && strspn(text, HEX_DIGITS) == 2 &&
                         (text[2] == ' ' || text[2] == '\0');) {
        size_t blanks = strspn(&text[2], " ");

        row->bytes[row->count++] = (uint8_t)(hex_digit(text[0]) * 16 + hex_digit(text[1]));
        if (blanks > 2 || row->count == ROW_BYTES) {
            return &text[2];
        }
        text += 2 + blanks;
    }
    return text;
}

/* A row that starts with this offset. It may end with its bytes again, as text. */
static bool read_row_at(const char *line, size_t offset, struct row *row)
{
    size_t digits = strspn(line, HEX_DIGITS);
    size_t blanks = strspn(&line[digits], " \t");

    if (digits < 2 || digits > 8 || strtoul(line, NULL, 16) != offset ||
        (blanks < 2 && line[digits] != '\t')) {
        return false;
    }
    const char *rest = read_row(&line[digits + blanks], row);
    return row->count != 0 && (*rest == '\0' || strspn(rest, " ") > 2);
}

static bool read_bare_row(const char *line, struct row *row)
{
    return *read_row(line, row) == '\0' && row->count != 0;
}

/*
 * Without offsets, only the header says whether a row goes on with the frame. One that starts as
 * a frame does must also be just as long as the next row should be.
 */
static bool goes_on_without_offset(const struct frame_entry *entry, const char *line,
                                   struct row *row)
{
    size_t declared = declared_length(entry->bytes);

    if (entry->length > declared || !read_bare_row(line, row)) {
        return false;
    }
    size_t left = declared - entry->length;
    if (row->bytes[0] == REQUEST_FRAME || row->bytes[0] == RESPONSE_FRAME) {
        return row->count == (left < ROW_BYTES ? left : ROW_BYTES);
    }
    return row->count <= left + SMPZONE_CRC_SIZE;
}

static char *next_line(struct frame_reader *reader)
{
    char *line = reader->pending;

    reader->pending = NULL;
    reader->line += line == NULL;
    return line != NULL ? line : text_next_line(&reader->rest);
}

static void read_dump(struct frame_reader *reader, struct frame_entry *entry, struct row row,
                      bool has_offsets)
{
    for (bool more = true; more;) {
        memcpy(&entry->bytes[entry->length], row.bytes, row.count);
        entry->length += row.count;
        if (row.count != ROW_BYTES || entry->length == sizeof entry->bytes) {
            return;
        }
        char *line = next_line(reader);
        more = line != NULL && (has_offsets ? read_row_at(line, entry->length, &row)
                                            : goes_on_without_offset(entry, line, &row));
        reader->pending = more ? NULL : line;
    }
}

/* Takes "HOST EXPANDER >" off a trace's line, and turns its hidden bytes into zeros. */
static char *take_trace_prefix(struct frame_entry *entry, char *line)
{
    char *arrow = strpbrk(line, "<>");
    char *hex = arrow != NULL ? arrow + 1 : line;
    char *rest = NULL;

    if (arrow != NULL) {
        *arrow = '\0';
        const char *host = strtok_r(line, " \t", &rest);
        entry->expander = host != NULL ? strtok_r(NULL, " \t", &rest) : NULL;
        entry->host = entry->expander != NULL ? host : NULL;
    }
    for (char *at = hex; at[0] != '\0'; at++) {
        if ((at[0] | 0x20) == 'x' && (at[1] | 0x20) == 'x') {
            at[0] = at[1] = '0';
        }
    }
    return hex;
}

/* Under --verbose, smp_utils puts a title like "Report general request:" before a request. */
static char *skip_title(char *line)
{
    char *end = strstr(line, " request:");

    if (end == NULL || strcspn(line, "0123456789") < (size_t)(end - line)) {
        return line;
    }
    end += strlen(" request:");
    return end + strspn(end, " ");
}

bool read_frame(struct frame_reader *reader, struct frame_entry *entry)
{
    char *line = NULL;
    struct row row;

    do {
        line = next_line(reader);
        if (line == NULL) {
            return false;
        }
        line = skip_title(line);
    } while (*line == '\0');
    *entry = (struct frame_entry){.line = reader->line, .is_hex = true};
    if (read_row_at(line, 0, &row)) {
        read_dump(reader, entry, row, true);
    } else if (read_bare_row(line, &row)) {
        read_dump(reader, entry, row, false);
    } else {
        entry->is_hex = parse_hex_bytes(take_trace_prefix(entry, line), entry->bytes,
                                        sizeof entry->bytes, &entry->length) == NULL;
    }
    return true;
}
