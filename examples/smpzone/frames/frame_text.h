/* A frame for people, made from its JSON. */
#ifndef TOOL_FRAMES_FRAME_TEXT_H
#define TOOL_FRAMES_FRAME_TEXT_H

#include <json.h>

#include <stdio.h>

void print_frame(FILE *out, json_object *frame);

#endif
