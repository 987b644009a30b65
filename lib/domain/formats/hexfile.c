#include "domain/formats/hexfile.h"

#include "common/phys.h"
#include "common/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define START "--start"
#define PHY_DESCRIPTOR_SIZE 4U
#define NARROW SMPZONE_ROW_SIZE(128)
#define WIDE SMPZONE_ROW_SIZE(256)
#define BYTES_MAX ((size_t)64 * 1024) /* eight whole tables */

/* A file's bytes as one stream, and the lines that they came from. */
struct stream {
    struct heap *heap;
    const char *file;
    struct problem *problem;
    uint8_t *bytes;
    size_t size;
    struct line {
        size_t number;
        size_t offset;
        size_t size; /* 0 for a --start line */
        unsigned start;
    } * lines;
    size_t line_count;
    size_t ignored_line;
    unsigned their_start; /* where smp_utils would start the whole file */
};

#define refuse(stream, line, ...) \
    fail_at((stream)->problem, (stream)->file, (line)->number, __VA_ARGS__)

/*
 * The number is decimal, or hex after 0x or before h. smp_utils takes only leading decimal digits,
 * and only after "--start=".
 */
static bool read_start(struct stream *stream, struct line *line, const char *text)
{
    const char *value = text + strlen(START);
    char number[16];
    uint64_t start = 0;

    value += strspn(value, " \t=");
    int length = (int)strcspn(value, HEX_SEPARATORS);
    bool suffixed = length > 1 && (value[length - 1] | 0x20) == 'h';
    if (length > 10 || value[(size_t)length + strspn(value + length, HEX_SEPARATORS)] != '\0') {
        length = 0;
    }
    snprintf(number, sizeof number, "%s%.*s", suffixed ? "0x" : "",
             length != 0 ? length - suffixed : 0, value);
    if (!parse_number(number, SMPZONE_GROUPS_MAX - 1, &start)) {
        return refuse(stream, line, "write " START "=GROUP, with a group from 0 to 255");
    }
    if (strncmp(text, START "=", strlen(START "=")) == 0) {
        stream->their_start = (unsigned)strtoul(text + strlen(START "="), NULL, 10);
    }
    line->start = (unsigned)start;
    return true;
}

static bool read_bytes(struct stream *stream, struct line *line, const char *text)
{
    const char *bad =
        parse_hex_bytes(text, &stream->bytes[stream->size], BYTES_MAX - stream->size, &line->size);

    if (bad != NULL) {
        size_t length = strcspn(bad, HEX_SEPARATORS);

        return refuse(stream, line, "\"%.*s\" is not a byte in hex, nor bytes of two digits each",
                      (int)(length < 70 ? length : 70), bad);
    }
    if (line->size > BYTES_MAX - stream->size) {
        return refuse(stream, line, "the file holds far more bytes than any expander takes");
    }
    stream->size += line->size;
    return true;
}

/* A line that starts with a dash is an option for smp_utils, which ignores all but --start. */
static bool read_option(struct stream *stream, struct line *line, const char *text)
{
    if (strncasecmp(text + strspn(text, "- "), "st", 2) == 0) {
        return refuse(stream, line, "write " START "=GROUP, with a group from 0 to 255");
    }
    stream->ignored_line = stream->ignored_line != 0 ? stream->ignored_line : line->number;
    return true;
}

static bool read_stream(struct stream *stream, char *text)
{
    struct line line = {0};
    const char *words = NULL;

    stream->bytes = heap_allocate(stream->heap, BYTES_MAX, 1);
    while ((words = text_next_line(&text)) != NULL) {
        bool is_start = strncasecmp(words, START, strlen(START)) == 0;

        line = (struct line){.number = line.number + 1, .offset = stream->size};
        if (!(is_start          ? read_start
              : words[0] == '-' ? read_option
                                : read_bytes)(stream, &line, words)) {
            return false;
        }
        if (is_start || line.size != 0) {
            stream->lines =
                heap_grow(stream->heap, stream->lines, stream->line_count, sizeof *stream->lines);
            stream->lines[stream->line_count++] = line;
        }
    }
    return stream->size != 0 ||
           fail_at(stream->problem, stream->file, 1, "the file holds no descriptors");
}

/*
 * A descriptor may be spread over lines, and a line may hold several. But a line that runs from one
 * into part of the next means that a byte is missing, and every later one would be misread.
 */
static bool check_descriptors(const struct stream *stream, size_t size, const char *what)
{
    const struct line *opened = NULL;

    for (const struct line *line = stream->lines; line < stream->lines + stream->line_count;
         line++) {
        size_t held = line->offset % size;

        if (opened != NULL && held != 0 && (line->size == 0 || held + line->size > size)) {
            return refuse(stream, opened, "this %s has %zu bytes, not %zu", what, held, size);
        }
        if (line->size > size && line->size % size != 0) {
            return refuse(stream, line, "this %s has %zu bytes, not %zu", what, line->size, size);
        }
        opened = held == 0 ? line : opened;
    }
    return opened == NULL || stream->size % size == 0 ||
           refuse(stream, opened, "this %s has %zu bytes, not %zu", what, stream->size % size,
                  size);
}

/* As with smp_utils' --deduce: one line of more than 16 bytes makes all rows 32. */
static bool deduce_row_size(const struct stream *stream, size_t *size)
{
    const struct line *narrow = NULL;
    const struct line *wide = NULL;

    for (const struct line *line = stream->lines; line < stream->lines + stream->line_count;
         line++) {
        narrow = narrow == NULL && line->size == NARROW ? line : narrow;
        wide = wide == NULL && line->size > NARROW ? line : wide;
    }
    *size = wide != NULL ? WIDE : NARROW;
    return narrow == NULL || wide == NULL ||
           refuse(stream, wide, "this row has %zu bytes, but the one on line %zu has 16",
                  wide->size, narrow->number);
}

static bool cut_into_rows(const struct stream *stream, struct permf *permf)
{
    size_t size = permf->row_size;
    unsigned source = 0;
    bool started = false;

    for (const struct line *line = stream->lines; line < stream->lines + stream->line_count;
         line++) {
        if (line->size == 0 && !started && source != 0 && line->start != source) {
            return refuse(stream, line, START " must come before the rows that it places");
        }
        source = line->size == 0 ? line->start : source;
        started = started || line->size == 0;
        for (size_t at = line->offset; at % size == 0 && at < line->offset + line->size;
             at += size) {
            if (source >= size * 8) {
                return refuse(
                    stream, line,
                    "this would be the row of group %u, but %zu-byte rows end at group %zu", source,
                    size, size * 8 - 1);
            }
            permf->rows = heap_grow(stream->heap, permf->rows, permf->count, sizeof *permf->rows);
            permf->rows[permf->count] =
                (struct permf_row){.source = source++, .line = line->number};
            memcpy(permf->rows[permf->count++].bytes, &stream->bytes[at], size);
        }
    }
    return true;
}

static void find_dispute(struct permf *permf, unsigned their_start)
{
    for (unsigned i = 0; i < permf->count && permf->disputed_line == 0; i++) {
        permf->our_source = permf->rows[i].source;
        permf->their_source = their_start + i;
        permf->disputed_line = permf->our_source != permf->their_source ? permf->rows[i].line : 0;
    }
}

bool permf_parse(struct permf *permf, struct heap *heap, const char *file, char *text,
                 struct problem *problem)
{
    struct stream stream = {.heap = heap, .file = file, .problem = problem};

    *permf = (struct permf){.file = file};
    bool ok = read_stream(&stream, text) && deduce_row_size(&stream, &permf->row_size) &&
              check_descriptors(&stream, permf->row_size, "row") && cut_into_rows(&stream, permf);
    permf->ignored_line = stream.ignored_line;
    find_dispute(permf, stream.their_start);
    heap_release(stream.bytes);
    heap_release(stream.lines);
    return ok;
}

static bool cut_into_phys(const struct stream *stream, struct pconf *pconf)
{
    for (const struct line *line = stream->lines; line < stream->lines + stream->line_count;
         line++) {
        if (line->size == 0) {
            return refuse(stream, line, START " belongs in a permf file, not a pconf file");
        }
        for (size_t at = line->offset;
             at % PHY_DESCRIPTOR_SIZE == 0 && at < line->offset + line->size;
             at += PHY_DESCRIPTOR_SIZE) {
            const struct smpzone_list one = {.data = &stream->bytes[at], .count = 1};
            struct smpzone_phy_descriptor descriptor;

            (void)smpzone_phy_descriptor_decode(SMPZONE_REVISION_SAS2, &one, 0, &descriptor);
            pconf->phys[descriptor.phy_identifier] = descriptor.info;
            pconf->lines[descriptor.phy_identifier] = line->number;
        }
    }
    return true;
}

bool pconf_parse(struct pconf *pconf, struct heap *heap, const char *file, char *text,
                 struct problem *problem)
{
    struct stream stream = {.heap = heap, .file = file, .problem = problem};

    *pconf = (struct pconf){.file = file};
    bool ok = read_stream(&stream, text) &&
              check_descriptors(&stream, PHY_DESCRIPTOR_SIZE, "descriptor") &&
              cut_into_phys(&stream, pconf);
    pconf->ignored_line = stream.ignored_line;
    heap_release(stream.bytes);
    heap_release(stream.lines);
    return ok;
}

bool permf_overlay(const struct permf *permf, const struct smpzone_snapshot *snapshot,
                   struct smpzone_zoning *wanted, struct problem *problem)
{
    for (size_t i = 0; i < permf->count; i++) {
        const struct permf_row *row = &permf->rows[i];

        if (smpzone_table_load(&wanted->table, row->source, 1, row->bytes, permf->row_size) !=
            SMPZONE_OK) {
            return fail_at(problem, permf->file, row->line,
                           "these rows are for 256 groups, but expander " ADDRESS_FORMAT
                           " has only 128",
                           snapshot->sas_address);
        }
    }
    return true;
}

bool pconf_overlay(const struct pconf *pconf, const struct smpzone_snapshot *snapshot,
                   struct smpzone_zoning *wanted, struct problem *problem)
{
    for (size_t phy = 0; phy < LENGTH_OF(pconf->lines); phy++) {
        if (pconf->lines[phy] == 0) {
            continue;
        }
        if (!check_phy(snapshot, (uint8_t)phy, pconf->file, pconf->lines[phy], problem)) {
            return false;
        }
        if (pconf->phys[phy].zone_group >= wanted->table.groups) {
            return fail_at(
                problem, pconf->file, pconf->lines[phy],
                "group %u is out of range: expander " ADDRESS_FORMAT " has only %u groups",
                pconf->phys[phy].zone_group, snapshot->sas_address, wanted->table.groups);
        }
        wanted->phys[phy] = pconf->phys[phy];
    }
    for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
        if (pconf->lines[phy] != 0 &&
            !check_port(snapshot, wanted, phy, pconf->file, pconf->lines[phy], problem)) {
            return false;
        }
    }
    return true;
}

static void write_line(struct phrase *out, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        phrase_add(out, "%x%c", bytes[i], i + 1 < size ? ',' : '\n');
    }
}

void permf_write(struct phrase *out, const struct smpzone_snapshot *snapshot)
{
    const struct smpzone_table *table = &snapshot->current.table;
    uint8_t row[WIDE];

    phrase_add(out,
               "# Zone permission table of expander " ADDRESS_FORMAT ", from group 0.\n"
               "# For smp_conf_zone_perm_tbl --deduce --permf=FILE\n",
               snapshot->sas_address);
    for (unsigned source = 0; source < table->groups; source++) {
        (void)smpzone_table_get_row(table, source, row, sizeof row);
        write_line(out, row, SMPZONE_ROW_SIZE(table->groups));
    }
}

void pconf_write(struct phrase *out, const struct smpzone_snapshot *snapshot)
{
    uint8_t bytes[PHY_DESCRIPTOR_SIZE];
    size_t size = 0;

    phrase_add(out,
               "# Zone phy information of expander " ADDRESS_FORMAT
               ": phy, flags, 0, group, in hex.\n"
               "# For smp_conf_zone_phy_info --pconf=FILE\n",
               snapshot->sas_address);
    for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
        const struct smpzone_phy_descriptor descriptor = {.phy_identifier = phy,
                                                          .info = snapshot->current.phys[phy]};

        if (!snapshot->links[phy].vacant) {
            (void)smpzone_phy_descriptor_encode(SMPZONE_REVISION_SAS2, &descriptor, bytes,
                                                sizeof bytes, &size);
            write_line(out, bytes, size);
        }
    }
}
