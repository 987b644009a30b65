/* Nanoseconds to encode, decode and handle each kind of frame on this host, beside copying it. */
#include <smpzone/smpzone.h>

#include "../support/nor.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define SAS2 SMPZONE_REVISION_SAS2
#define PHYS 48U
#define BATCH 2000
#define BATCHES 15

static struct smpzone_expander *expander;
static struct smpzone_request request;
static struct smpzone_response response;
static uint8_t asked[SMPZONE_FRAME_MAX];
static uint8_t answered[SMPZONE_FRAME_MAX];
static uint8_t scratch[SMPZONE_FRAME_MAX];
static size_t asked_length;
static size_t answered_length;
static size_t scratch_length;

/* Of each exchange, the longer frame is the one that is encoded, decoded and copied. */
static bool request_is_longer(void)
{
    return asked_length > answered_length;
}

static enum smpzone_status handle(void)
{
    static const struct smpzone_requester requester = {.sas_address = 1};

    return smpzone_expander_handle(expander, 0, &requester, asked, asked_length, answered,
                                   sizeof answered, &answered_length);
}

static enum smpzone_status decode(void)
{
    return request_is_longer()
               ? smpzone_request_decode(SAS2, asked, asked_length, &request)
               : smpzone_response_decode(SAS2, answered, answered_length, &response);
}

static enum smpzone_status encode(void)
{
    return request_is_longer()
               ? smpzone_request_encode(SAS2, &request, scratch, sizeof scratch, &scratch_length)
               : smpzone_response_encode(SAS2, &response, SMPZONE_WHOLE_RESPONSE, scratch,
                                         sizeof scratch, &scratch_length);
}

static enum smpzone_status copy(void)
{
    memcpy(scratch, request_is_longer() ? asked : answered,
           request_is_longer() ? asked_length : answered_length);
    return SMPZONE_OK;
}

static double now_ns(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

/* The best of several batches. The pointer is volatile so that no call is optimised away. */
static double time_of(enum smpzone_status (*volatile operation)(void))
{
    double best = 1e18;

    for (int batch = 0; batch < BATCHES; batch++) {
        double start = now_ns();

        for (int i = 0; i < BATCH; i++) {
            if (operation() != SMPZONE_OK) {
                exit(EXIT_FAILURE);
            }
        }
        double each = (now_ns() - start) / BATCH;
        best = each < best ? each : best;
    }
    return best;
}

static void measure(const char *name, struct smpzone_request what)
{
    what.allocated_response_length = SMPZONE_WHOLE_RESPONSE;
    if (smpzone_request_encode(SAS2, &what, asked, sizeof asked, &asked_length) != SMPZONE_OK) {
        exit(EXIT_FAILURE);
    }
    double handling = time_of(handle);
    double decoding = time_of(decode);
    double encoding = time_of(encode);
    if (answered[2] != SMPZONE_RESULT_ACCEPTED) {
        exit(EXIT_FAILURE);
    }
    printf("%-32s %6zu %8.0f %8.0f %8.0f %8.0f\n", name, scratch_length, time_of(copy), encoding,
           decoding, handling);
}

int main(void)
{
    static uint8_t memory[SMPZONE_EXPANDER_SIZE(256, PHYS, SMPZONE_SETTING_ALL)];
    static const uint8_t rows[SMPZONE_FRAME_MAX] = {0};
    static struct nor nor;
    const struct smpzone_expander_config config = {.storage = &nor_storage,
                                                   .context = &nor,
                                                   .zone_groups = 256,
                                                   .savable = SMPZONE_SETTING_ALL};

    nor_init(&nor, NOR_SLOT_MAX);
    if (smpzone_expander_init(&expander, memory, sizeof memory, PHYS, &config) != SMPZONE_OK) {
        return EXIT_FAILURE;
    }
    while (smpzone_expander_poll(expander, 0) == 0) {
    }
    printf("%-32s %6s %8s %8s %8s %8s\n", "Nanoseconds", "bytes", "memcpy", "encode", "decode",
           "handle");
    measure("REPORT GENERAL", (struct smpzone_request){.function = SMPZONE_FN_REPORT_GENERAL});
    measure("DISCOVER", (struct smpzone_request){.function = SMPZONE_FN_DISCOVER});
    measure("DISCOVER LIST, 40 short",
            (struct smpzone_request){
                .function = SMPZONE_FN_DISCOVER_LIST,
                .body.discover_list = {.maximum_descriptors = 40,
                                       .descriptor_type = SMPZONE_DESCRIPTOR_SHORT}});
    measure("Report 31 rows",
            (struct smpzone_request){.function = SMPZONE_FN_REPORT_TABLE,
                                     .body.report_table.maximum_descriptors = 31});
    measure("ZONE LOCK, by the holder", (struct smpzone_request){.function = SMPZONE_FN_ZONE_LOCK});
    measure("Configure 31 rows, SAVE=3",
            (struct smpzone_request){
                .function = SMPZONE_FN_CONFIGURE_TABLE,
                .body.configure_table = {.rows = {.data = rows, .count = 31},
                                         .save = SMPZONE_SAVE_BOTH,
                                         .number_of_zone_groups = SMPZONE_GROUPS_CODE_256,
                                         .starting_source_zone_group = 8}});
    measure("ZONE ACTIVATE", (struct smpzone_request){.function = SMPZONE_FN_ZONE_ACTIVATE});
    return EXIT_SUCCESS;
}
