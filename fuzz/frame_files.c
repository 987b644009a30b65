/* What `decode` reads. The input is tried as a file; and its bytes, as a dump, must come back. */
#include "files.h"

#include "frames/frame_file.h"

#define ROW_BYTES 16U

static struct frame_entry entry;

static void read_all(const uint8_t *data, size_t size)
{
    struct problem problem;
    char *text = text_decode(NULL, data, size, FILE_NAME, &problem);
    struct frame_reader reader = {.rest = text};

    for (size_t line = 0; text != NULL && read_frame(&reader, &entry); line = entry.line) {
        REQUIRE(entry.line > line && entry.line <= size);
        REQUIRE((entry.host == NULL) == (entry.expander == NULL));
    }
    free(text);
}

/* As smp_utils' -H prints it, or its -HH, which adds each row as text. */
static void dump(FILE *out, const uint8_t *data, size_t size, bool with_text)
{
    for (size_t row = 0; row < size; row += ROW_BYTES) {
        size_t end = row + ROW_BYTES < size ? row + ROW_BYTES : size;
        int width = fprintf(out, " %02zx    ", row);

        for (size_t i = row; i < end; i++) {
            width += fprintf(out, i == row + ROW_BYTES / 2 ? "  %02x" : " %02x", data[i]);
        }
        fprintf(out, "%*s", with_text ? 60 - width : 0, "");
        for (size_t i = row; with_text && i < end; i++) {
            fputc(data[i] >= ' ' && data[i] <= '~' ? data[i] : '.', out);
        }
        fputc('\n', out);
    }
}

static void round_trip(const uint8_t *data, size_t size)
{
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);

    REQUIRE(out != NULL);
    dump(out, data, size, true);
    dump(out, data, size, false);
    REQUIRE(fclose(out) == 0);
    struct frame_reader reader = {.rest = text};
    for (int copy = 0; copy < 2; copy++) {
        REQUIRE(read_frame(&reader, &entry) && entry.is_hex);
        REQUIRE(entry.length == size && memcmp(entry.bytes, data, size) == 0);
    }
    REQUIRE(!read_frame(&reader, &entry));
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    read_all(data, size);
    if (size != 0 && size <= SMPZONE_FRAME_MAX) {
        round_trip(data, size);
    }
    return 0;
}
