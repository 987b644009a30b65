/* Files of frames: one in hex on each line, a trace, or smp_utils' hex dumps. */
#ifndef TOOL_FRAMES_FRAME_FILE_H
#define TOOL_FRAMES_FRAME_FILE_H

#include <smpzone/codec.h>

#define FRAME_FILE_BYTES_MAX 2048U

struct frame_entry {
    size_t line;      /* its first */
    const char *host; /* in a trace; else NULL. These two point into the text. */
    const char *expander;
    bool is_hex;
    uint8_t bytes[FRAME_FILE_BYTES_MAX];
    size_t length; /* may be more than were kept */
};

/* Start it with `rest`, a text that it cuts up, and all else zero. */
struct frame_reader {
    char *rest;
    char *pending; /* a line that was read, and turned out to start the next frame */
    size_t line;
};

/* False at the end. Bytes that a trace hides are read as zeros. */
bool read_frame(struct frame_reader *reader, struct frame_entry *entry);

#endif
