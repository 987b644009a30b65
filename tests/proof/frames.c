/*
 * Where the ranges are cut decides only whether Eva is precise enough. They leave no gap wherever
 * that is, so a mistake in the layouts that guide the cuts cannot hide a frame.
 */
#include "frames.h"

#include "codec/revision.h"

#include <stdlib.h>

static void use_case(enum smpzone_revision revision, struct range codes, struct range lengths,
                     frame_user *use)
{
    struct frame frame = {revision, any_bytes(lengths.least),
                          any_between(lengths.least, lengths.most)};

    if (lengths.least > HEADER_FUNCTION) {
        frame.bytes[HEADER_FUNCTION] = (uint8_t)any_between(codes.least, codes.most);
    }
    use(&frame);
    free(frame.bytes);
}

static void cut_after_fields(enum smpzone_revision revision, const struct smpzone_layout *layout,
                             bool *starts_range)
{
    for (size_t i = 0; i < layout->count; i++) {
        struct smpzone_field field = smpzone_revision_field(revision, layout, &layout->fields[i]);

        if (field.shape != SHAPE_NOWHERE) {
            starts_range[field.byte + smpzone_field_size(field)] = true;
        }
    }
}

/* A range starts at each length that lets one more field, or the list, into the frame. */
static void use_lengths(enum smpzone_revision revision, struct range codes,
                        const struct smpzone_layout *layout, frame_user *use)
{
    bool starts_range[UINT8_MAX + 2] = {false};
    size_t least = SMPZONE_HEADER_SIZE;

    cut_after_fields(revision, layout, starts_range);
    if (layout->list != NULL) {
        cut_after_fields(revision, &layout->list->shape, starts_range);
        starts_range[layout->size + 1U] = true;
    }
    for (size_t next = least + 1U; next <= layout->size + 1U; next++) {
        if (starts_range[next]) {
            use_case(revision, codes, (struct range){least, next - 1U}, use);
            least = next;
        }
    }
    use_case(revision, codes, (struct range){least, SIZE_MAX}, use);
}

static const struct smpzone_layout *layout_of(enum smpzone_revision revision,
                                              enum direction direction, size_t code)
{
    const struct smpzone_function_layouts *layouts =
        smpzone_function_layouts(smpzone_revision_function(revision, (unsigned)code));

    if (layouts == NULL) {
        return &smpzone_layout_header_only;
    }
    return direction == REQUESTS ? layouts->request : layouts->response;
}

static void cut_around(size_t code, bool *starts_range)
{
    starts_range[code] = true;
    starts_range[code + 1U] = true;
}

static void cut_around_functions(const struct smpzone_function_layouts *row, bool *starts_range)
{
    for (; row->request != NULL; row++) {
        cut_around(row->function, starts_range);
    }
}

size_t cut_codes(struct range ranges[CODES])
{
    static const uint8_t codes_of_2006[] = {0x03, 0x84, 0x94};
    bool starts_range[CODES + 1U] = {[CODES] = true};
    size_t least = 0;
    size_t count = 0;

    cut_around_functions(smpzone_zoning_functions, starts_range);
    cut_around_functions(smpzone_other_functions, starts_range);
    for (size_t i = 0; i < COUNT_OF(codes_of_2006); i++) {
        cut_around(codes_of_2006[i], starts_range);
    }
    for (size_t next = 1; next <= CODES; next++) {
        if (starts_range[next]) {
            ranges[count++] = (struct range){least, next - 1U};
            least = next;
        }
    }
    return count;
}

void for_every_frame(enum smpzone_revision revision, enum direction direction, frame_user *use)
{
    struct range codes[CODES];
    size_t count = cut_codes(codes);

    for (size_t length = 0; length < SMPZONE_HEADER_SIZE; length++) {
        use_case(revision, (struct range){0, UINT8_MAX}, (struct range){length, length}, use);
    }
    for (size_t i = 0; i < count; i++) {
        use_lengths(revision, codes[i], layout_of(revision, direction, codes[i].least), use);
    }
}

static void check_list(const struct usual_list *usual, struct range declared, struct range lengths,
                       list_decoder *decode)
{
    struct frame frame = {SMPZONE_REVISION_SAS2, any_bytes(lengths.least),
                          any_between(lengths.least, lengths.most)};

    frame.bytes[HEADER_FUNCTION] = usual->function;
    frame.bytes[HEADER_LENGTH] = (uint8_t)any_between(declared.least, declared.most);
    if (usual->at_dwords != 0) {
        frame.bytes[usual->at_dwords] = 0;
    }
    if (usual->at_kind != 0) {
        frame.bytes[usual->at_kind] = usual->kind;
    }
    struct smpzone_list list = decode(&frame);
    /*@ assert starts_in_frame: list.data == \null || list.data == frame.bytes + usual->offset; */
    /*@ assert ends_in_frame: usual->offset + list.count * list.stride <= lengths.least; */
    (void)list;
    free(frame.bytes);
}

void check_list_is_within_frame(const struct usual_list *usual, list_decoder *decode)
{
    const struct range whole = {smpzone_length_field(usual->offset), UINT8_MAX};
    const struct range cut_short = {0, whole.least - 1U};
    size_t least = usual->offset;

    check_list(usual, cut_short, (struct range){least, SIZE_MAX}, decode);
    for (size_t room = 0; room < UINT8_MAX && least <= SMPZONE_FRAME_MAX; room++) {
        check_list(usual, whole, (struct range){least, least + usual->stride - 1U}, decode);
        least += usual->stride;
    }
    check_list(usual, whole, (struct range){least, SIZE_MAX}, decode);
}
