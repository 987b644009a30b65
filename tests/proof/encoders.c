/*
 * Every encoder in every revision, for any values and any size of buffer. A list here has its usual
 * stride, and no descriptor, one, as many as fit, or too many. list_writer.c has all the others.
 */
#include "codec/frame.h"
#include "codec/revision.h"
#include "proof.h"

#include <stdlib.h>

enum encoder {
    REQUEST,
    RESPONSE,
    PHY_DESCRIPTOR,
    ROUTE_DESCRIPTOR,
    DISCOVER_DESCRIPTOR
};

struct job {
    enum encoder encoder;
    enum smpzone_revision revision;
    enum smpzone_descriptor_type type;
    unsigned result; /* of a DISCOVER LIST descriptor */
    union {
        struct smpzone_request request;
        struct smpzone_response response;
        struct smpzone_phy_descriptor phy;
        struct smpzone_route_descriptor route;
        struct smpzone_discover_response discover;
    } message;
};

/* The results that decide whether a response has a body, and the rest. */
static const struct range results[] = {
    {SMPZONE_RESULT_ACCEPTED, SMPZONE_RESULT_ACCEPTED},
    {SMPZONE_RESULT_ACCEPTED + 1U, SMPZONE_RESULT_ZONE_LOCK_VIOLATION - 1U},
    {SMPZONE_RESULT_ZONE_LOCK_VIOLATION, SMPZONE_RESULT_ZONE_LOCK_VIOLATION},
    {SMPZONE_RESULT_ZONE_LOCK_VIOLATION + 1U, UINT16_MAX},
};

static struct job any_job(enum encoder encoder, enum smpzone_revision revision)
{
    struct job job = {.encoder = encoder, .revision = revision};

    fill_with_any(&job.message, sizeof job.message);
    if (encoder == REQUEST) {
        job.message.request.sas11_length = any_bool();
    }
    return job;
}

static enum smpzone_status call(const struct job *job, uint8_t *out, size_t size, size_t *length)
{
    switch (job->encoder) {
    case REQUEST:
        return smpzone_request_encode(job->revision, &job->message.request, out, size, length);
    case RESPONSE:
        return smpzone_response_encode(job->revision, &job->message.response, any_byte(), out, size,
                                       length);
    case PHY_DESCRIPTOR:
        return smpzone_phy_descriptor_encode(job->revision, &job->message.phy, out, size, length);
    case ROUTE_DESCRIPTOR:
        return smpzone_route_descriptor_encode(job->revision, &job->message.route, out, size,
                                               length);
    default:
        return smpzone_discover_descriptor_encode(job->revision, job->type, job->result,
                                                  &job->message.discover, out, size, length);
    }
}

/* The buffer is an object of the least of the sizes. */
static void encode_into(const struct job *job, struct range sizes)
{
    uint8_t *out = uninitialised(sizes.least);
    size_t length;

    (void)call(job, out, any_between(sizes.least, sizes.most), &length);
    /*@ assert fits: length <= sizes.least; */
    free(out);
}

/* Into any buffer. `needed` only cuts the sizes in two, so a wrong one would hide nothing. */
static void encode(const struct job *job, size_t needed)
{
    encode_into(job, (struct range){0, needed - 1U});
    encode_into(job, (struct range){needed, SIZE_MAX});
}

static void encode_list(struct job *job, const struct smpzone_layout *layout, uint8_t *body,
                        struct range counts, size_t data_size)
{
    struct smpzone_list *list = (void *)&body[layout->list->member];
    uint8_t *data = any_bytes(data_size);

    *list = (struct smpzone_list){data, 0, (uint8_t)any_between(counts.least, counts.most), 0};
    encode(job, (layout->size + data_size + 3U) / 4U * 4U);
    free(data);
}

static void encode_lists(struct job *job, const struct smpzone_layout *layout, uint8_t *body,
                         const struct smpzone_layout *descriptor)
{
    size_t stride = smpzone_revision_size(job->revision, descriptor);
    size_t most = smaller((unsigned)((SMPZONE_FRAME_MAX - layout->size) / stride), UINT8_MAX);

    encode_list(job, layout, body, (struct range){0, 0}, 0);
    encode_list(job, layout, body, (struct range){1, 1}, stride);
    encode_list(job, layout, body, (struct range){most, most}, most * stride);
    if (most < UINT8_MAX) {
        encode_list(job, layout, body, (struct range){most + 1U, UINT8_MAX}, 0);
    }
}

static void encode_message(struct job *job, const struct smpzone_layout *layout, void *body)
{
    const struct smpzone_list_layout *list = layout->list;
    uint8_t *members = body;

    if (list == NULL) {
        encode(job, smpzone_revision_size(job->revision, layout));
    } else if (list->descriptor[1] == NULL) {
        encode_lists(job, layout, members, list->descriptor[0]);
    } else {
        for (size_t kind = 0; kind < COUNT_OF(list->descriptor); kind++) {
            members[list->selector] = (uint8_t)kind;
            encode_lists(job, layout, members, list->descriptor[kind]);
        }
        members[list->selector] = (uint8_t)any_between(COUNT_OF(list->descriptor), UINT8_MAX);
        encode_list(job, layout, members, (struct range){0, 0}, 0);
        encode_list(job, layout, members, (struct range){1, UINT8_MAX}, 0);
    }
}

static void encode_function(enum smpzone_revision revision,
                            const struct smpzone_function_layouts *layouts)
{
    struct job job = any_job(REQUEST, revision);

    job.message.request.function = layouts->function;
    encode_message(&job, layouts->request, &job.message.request.body);

    job = any_job(RESPONSE, revision);
    job.message.response.function = layouts->function;
    for (size_t i = 0; i < COUNT_OF(results); i++) {
        bool has_body = results[i].least == SMPZONE_RESULT_ACCEPTED ||
                        (results[i].least == SMPZONE_RESULT_ZONE_LOCK_VIOLATION &&
                         layouts->function == SMPZONE_FN_ZONE_LOCK);

        job.message.response.result = (uint16_t)any_between(results[i].least, results[i].most);
        encode_message(&job, has_body ? layouts->response : &smpzone_layout_header_only,
                       &job.message.response.body);
    }
}

/* Nothing may be written, so the buffer is empty, whatever its size is said to be. */
static void refuse(enum smpzone_revision revision, struct range functions)
{
    struct job request = any_job(REQUEST, revision);
    struct job response = any_job(RESPONSE, revision);

    request.message.request.function = (uint8_t)any_between(functions.least, functions.most);
    response.message.response.function = request.message.request.function;
    encode_into(&request, (struct range){0, SIZE_MAX});
    encode_into(&response, (struct range){0, SIZE_MAX});
}

static void encode_messages(enum smpzone_revision revision)
{
    size_t first_unknown = 0;

    for (size_t function = 0; function <= UINT8_MAX; function++) {
        const struct smpzone_function_layouts *layouts =
            smpzone_function_layouts((unsigned)function);

        if (layouts != NULL) {
            if (first_unknown < function) {
                refuse(revision, (struct range){first_unknown, function - 1U});
            }
            encode_function(revision, layouts);
            first_unknown = function + 1U;
        }
    }
    refuse(revision, (struct range){first_unknown, UINT8_MAX});
}

static void encode_descriptors(enum smpzone_revision revision)
{
    const struct smpzone_layout *const layouts[] = {&smpzone_layout_discover_response,
                                                    &smpzone_layout_short_descriptor};
    struct job job = any_job(PHY_DESCRIPTOR, revision);

    encode(&job, smpzone_layout_phy_descriptor.size);
    job.encoder = ROUTE_DESCRIPTOR;
    encode(&job, smpzone_layout_route_descriptor.size);
    job.encoder = DISCOVER_DESCRIPTOR;
    for (unsigned type = 0; type < COUNT_OF(layouts); type++) {
        size_t needed = revision < REVISIONS ? smpzone_revision_size(revision, layouts[type]) : 1U;

        job.type = (enum smpzone_descriptor_type)type;
        job.result = SMPZONE_RESULT_ACCEPTED;
        encode(&job, needed);
        job.result = (unsigned)any_between(SMPZONE_RESULT_ACCEPTED + 1U, UINT32_MAX);
        encode(&job, needed);
    }
    job.type = (enum smpzone_descriptor_type)any_between(COUNT_OF(layouts), INT32_MAX);
    encode_into(&job, (struct range){0, SIZE_MAX});
}

static void encode_header(enum smpzone_revision revision)
{
    uint8_t request[SMPZONE_HEADER_SIZE];
    uint8_t response[SMPZONE_HEADER_SIZE];

    fill_with_any(request, sizeof request);
    (void)smpzone_response_encode_header(revision, request, (unsigned)any_between(0, UINT32_MAX),
                                         response);
}

int main(void)
{
    for (unsigned revision = 0; revision < REVISIONS; revision++) {
        encode_messages((enum smpzone_revision)revision);
        encode_descriptors((enum smpzone_revision)revision);
        encode_header((enum smpzone_revision)revision);
    }
    refuse(any_unknown_revision(), (struct range){0, UINT8_MAX});
    encode_descriptors(any_unknown_revision());
    encode_header(any_unknown_revision());
    /*@ assert reached: \true; */
    return 0;
}
