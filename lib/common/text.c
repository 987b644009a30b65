#include "common/text.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#define END_OF_FILE_MARK 0x1A /* Ctrl-Z, which DOS tools append */

enum encoding {
    UTF8,
    UTF16_LE,
    UTF16_BE
};

static enum encoding detect(const uint8_t *bytes, size_t size)
{
    if (size < 2) {
        return UTF8;
    }
    if ((bytes[0] == 0xFF && bytes[1] == 0xFE) || (bytes[0] != 0 && bytes[1] == 0)) {
        return UTF16_LE;
    }
    if ((bytes[0] == 0xFE && bytes[1] == 0xFF) || (bytes[0] == 0 && bytes[1] != 0)) {
        return UTF16_BE;
    }
    return UTF8;
}

static size_t put_utf8(char *out, unsigned long code)
{
    static const unsigned char lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;

    for (size_t i = length - 1; i > 0; i--) {
        out[i] = (char)(0x80 | (code & 0x3F));
        code >>= 6;
    }
    out[0] = (char)(lead[length] | code);
    return length;
}

static unsigned long unit_at(const uint8_t *bytes, enum encoding encoding)
{
    return encoding == UTF16_LE ? (unsigned long)bytes[1] << 8 | bytes[0]
                                : (unsigned long)bytes[0] << 8 | bytes[1];
}

/* Returns the length. Half a character becomes a NUL, which the caller reports with its line. */
static size_t from_utf16(const uint8_t *bytes, size_t size, enum encoding encoding, char *out)
{
    size_t length = 0;

    for (size_t at = 0; at < size; at += 2) {
        unsigned long code = at + 2 <= size ? unit_at(&bytes[at], encoding) : 0;
        unsigned long next = at + 4 <= size ? unit_at(&bytes[at + 2], encoding) : 0;

        if (code >> 10 == 0x36 && next >> 10 == 0x37) {
            code = 0x10000 + ((code & 0x3FF) << 10 | (next & 0x3FF));
            at += 2;
        }
        length += put_utf8(&out[length], code >> 11 == 0x1B ? 0 : code);
    }
    return length;
}

/* Rewrites the text in place. Returns the line of a NUL, or 0. */
static size_t normalize(char *text, size_t length)
{
    char *out = text;
    size_t line = 1;

    if (length != 0 && text[length - 1] == END_OF_FILE_MARK) {
        text[--length] = '\0';
    }
    for (const char *in = text; in < text + length; in++) {
        if (*in == '\0') {
            return line;
        }
        if (strncmp(in, "\xEF\xBB\xBF", 3) == 0) { /* also where files were joined */
            in += 2;
        } else if (strncmp(in, "\xC2\xA0", 2) == 0) { /* a no-break space, pasted from a page */
            *out++ = ' ';
            in++;
        } else if (*in == '\r' || *in == '\n') {
            in += strncmp(in, "\r\r\n", 3) == 0 ? 2 : strncmp(in, "\r\n", 2) == 0;
            *out++ = '\n';
            line++;
        } else {
            *out++ = *in;
        }
    }
    *out = '\0';
    return 0;
}

/* It takes the text, which has a NUL after its `length` bytes. */
static char *finish_text(char *text, size_t length, const char *name, struct problem *problem)
{
    size_t bad_line = normalize(text, length);

    if (bad_line != 0) {
        problem_set(problem, name, bad_line, "this is not UTF-8 or UTF-16 text");
        heap_release(text);
        return NULL;
    }
    return text;
}

char *text_decode(struct heap *heap, const uint8_t *bytes, size_t size, const char *name,
                  struct problem *problem)
{
    enum encoding encoding = detect(bytes, size);
    char *text = heap_allocate(heap, size + size / 2 + 2, 1);
    size_t length = size;

    if (encoding != UTF8) {
        length = from_utf16(bytes, size, encoding, text);
    } else if (size != 0) {
        memcpy(text, bytes, size);
    }
    return finish_text(text, length, name, problem);
}

bool check_file_size(const char *name, size_t size, size_t limit, struct problem *problem)
{
    return size <= limit ||
           fail_at(problem, name, 0, "the file is larger than %zu MiB", limit / TEXT_SIZE_MAX);
}

/* Not through stdio, whose buffer would keep a copy of a password. */
static bool read_up_to(int fd, uint8_t *bytes, size_t most, size_t *size)
{
    *size = 0;
    while (*size < most) {
        ssize_t count = read(fd, &bytes[*size], most - *size);

        if (count > 0) {
            *size += (size_t)count;
        } else if (count == 0 || errno != EINTR) {
            return count == 0;
        }
    }
    return true;
}

uint8_t *bytes_read(struct heap *heap, const char *path, size_t limit, size_t *size,
                    struct problem *problem)
{
    uint8_t *bytes = heap_allocate(heap, limit + 1, 1);
    bool is_stdin = strcmp(path, "-") == 0;
    int fd = is_stdin ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    bool ok = fd >= 0 && read_up_to(fd, bytes, limit + 1, size)
                  ? check_file_size(path, *size, limit, problem)
                  : fail_at(problem, path, 0, "%s", strerror(errno));

    if (fd >= 0 && !is_stdin) {
        close(fd);
    }
    if (!ok) {
        heap_release(bytes);
        return NULL;
    }
    return bytes;
}

char *text_read(struct heap *heap, const char *path, size_t limit, struct problem *problem)
{
    size_t size = 0;
    uint8_t *bytes = bytes_read(heap, path, limit, &size, problem);

    if (bytes == NULL) {
        return NULL;
    }
    if (detect(bytes, size) == UTF8) { /* in place: a copy would double what a long trace takes */
        return finish_text((char *)bytes, size, path, problem);
    }
    char *text = text_decode(heap, bytes, size, path, problem);
    heap_release(bytes);
    return text;
}

char *text_next_line(char **rest)
{
    char *line = *rest;

    if (*line == '\0') {
        return NULL;
    }
    size_t length = strcspn(line, "\n");
    *rest = line + length + (line[length] != '\0');
    length = strcspn(line, "#\n");
    while (length != 0 && (line[length - 1] == ' ' || line[length - 1] == '\t')) {
        length--;
    }
    line[length] = '\0';
    return line + strspn(line, " \t");
}
