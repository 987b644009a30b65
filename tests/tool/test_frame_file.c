/* Telling where one frame ends and the next begins. */
#include "made_up.h"

#include "common/memory.h"
#include "frames/frame_file.h"

#include <stdlib.h>

#define ROW "41 00 00 07 00 01 02 03  04 05 06 07 08 09 0a 0b"

/* `expected` is each frame's line, length and last byte; or "?" for one that is not hex. */
static void assert_frames(const char *text, const char *expected)
{
    char *copy = copy_text(text);
    struct frame_reader reader = {.rest = copy};
    struct frame_entry entry;
    struct phrase found = {0};

    while (read_frame(&reader, &entry)) {
        phrase_part(&found, " ");
        phrase_add(&found, entry.is_hex ? "%zu:%zu:%02x" : "%zu:?", entry.line, entry.length,
                   entry.bytes[entry.length != 0 ? entry.length - 1 : 0]);
    }
    assert_string_equal(found.text, expected);
    free(found.text);
    free(copy);
}

TEST(rows_with_offsets_are_joined_whatever_text_follows_them)
{
    assert_frames(" 00     " ROW "\n 10     41 42\n 00     41 88 00 00\n", "1:18:42 3:4:00");
    assert_frames(" 00     " ROW "    A.<#>.ab cd\n 10     61 62                 ab\n", "1:18:62");
    assert_frames(" 00     " ROW "\n\n40 00 00 00", "1:16:0b 3:4:00");
}

TEST(rows_without_offsets_are_joined_as_far_as_the_header_says)
{
    assert_frames(ROW "\n" ROW "\n" ROW "\n00 ff\n", "1:32:0b 3:18:ff");
    assert_frames(ROW "\n41 88 00 00\n", "1:16:0b 2:4:00");
    assert_frames("40 86 03 03 00 00 00 00 00 00 00 00 00 00 00 01\n00 00 00 00\n40000000",
                  "1:20:00 3:4:00");
}

TEST(a_frame_on_one_line_is_read_as_ever)
{
    assert_frames(
        "40    00 00 01\nh e > 4086xx02\n  Report general request: 40 00 11 03\nnonsense\n",
        "1:4:01 2:4:02 3:4:03 4:?");
}
