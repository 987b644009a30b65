/* One frame as JSON, field by field. */
#ifndef TOOL_FRAMES_FRAME_JSON_H
#define TOOL_FRAMES_FRAME_JSON_H

#include "common/put.h"

/* A function that the codec does not know is only named, and is no error. */
enum smpzone_status put_frame(json_object *object, enum smpzone_revision revision,
                              const uint8_t *frame, size_t length);

#endif
