/* A frame for people, made from its JSON. */
#ifndef TOOL_FRAMES_FRAME_TEXT_H
#define TOOL_FRAMES_FRAME_TEXT_H

#include <smpzone/codec.h>

#include <json.h>

#include <stdio.h>

void print_frame(FILE *out, enum smpzone_revision revision, json_object *frame);

#endif
