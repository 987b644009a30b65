/* Expanders that read the proposals otherwise than the library does, and are within them. */
#include "bench.h"

static const struct expander *near(void)
{
    return &bench.domain.expanders[NEAR];
}

static void assert_only_differs(meddler *meddle, const char *differing)
{
    bench.meddle = meddle;
    bool ok = bench_run(CHECK_DISRUPT);
    assert_string_equal(names_with(CHECK_FAIL), "");
    assert_string_equal(names_with(CHECK_DIFFERS), differing);
    assert_true(ok);
    assert_as_found();
}

static enum smpzone_status activate_slowly(const uint8_t *request, size_t length,
                                           struct frame *response)
{
    static uint64_t due_ms = NEVER;
    bool is_plain_activate = length == 8 && memcmp(request, hex("40 87 00 01 @8").data, 8) == 0 &&
                             zoning_state(near()).zone_locked;

    if (bench.domain.now_ms >= due_ms) {
        due_ms = NEVER;
        bench_send(HOST_A, NEAR, "40 87 00 01 @8");
    }
    if (is_plain_activate || (request[1] >= 0x80 && due_ms != NEVER)) {
        *response = (struct frame){{0x41, request[1], due_ms == NEVER ? 0x00 : 0x05}, 4};
        due_ms = due_ms == NEVER ? bench.domain.now_ms + 450 : due_ms;
        return SMPZONE_OK;
    }
    return bench_deliver(request, length, response);
}

TEST(an_activate_may_outlast_its_response)
{
    for (unsigned zoning = UNZONED; zoning <= ZONED; zoning++) {
        bench_start((struct setting){.zoning = zoning});
        assert_only_differs(activate_slowly, "");
        assert_int_equal(line_of("reset-one-sided")->verdict, CHECK_PASS);
    }
}

static enum smpzone_status need_no_lock(const uint8_t *request, size_t length,
                                        struct frame *response)
{
    enum smpzone_status status = bench_deliver(request, length, response);

    if (response->bytes[2] == SMPZONE_RESULT_ZONE_LOCK_VIOLATION) {
        response->bytes[2] = SMPZONE_RESULT_ACCEPTED;
    }
    return status;
}

TEST(the_lock_is_required_only_while_zoning_is_enabled)
{
    static const char rules[] =
        "rows-need-lock phys-need-lock enable-needs-lock unlock-needs-lock activate-needs-lock";

    bench_start((struct setting){.zoning = UNZONED});
    assert_only_differs(need_no_lock, rules);
    bench_start((struct setting){.zoning = ZONED});
    bench.meddle = need_no_lock;
    assert_false(bench_run(CHECK_DISRUPT));
    assert_string_equal(names_with(CHECK_FAIL), rules);
}

static enum smpzone_status take_any_password(const uint8_t *request, size_t length,
                                             struct frame *response)
{
    struct frame copy;

    memcpy(copy.bytes, request, length);
    if (request[1] == SMPZONE_FN_ZONE_LOCK || request[1] == SMPZONE_FN_CONFIGURE_PASSWORD) {
        memcpy(&copy.bytes[8], bench.options.password.bytes, SMPZONE_PASSWORD_SIZE);
    }
    return bench_deliver(copy.bytes, length, response);
}

TEST(only_the_password_zero_may_let_everyone_in)
{
    bench_start((struct setting){0});
    bench.meddle = take_any_password;
    assert_false(bench_run(CHECK_DISRUPT));
    assert_string_equal(names_with(CHECK_FAIL), "lock-wrong-password lock-priority");
    assert_int_equal(line_of("password-set")->verdict, CHECK_SKIPPED);

    bench_send(HOST_A, NEAR, "40 89 00 11 @8 5a*32 @72");
    bench.options.password = (struct smpzone_password){{0}};
    assert_only_differs(take_any_password, "lock-wrong-password lock-priority");
}

static enum smpzone_status lack_firmware_functions(const uint8_t *request, size_t length,
                                                   struct frame *response)
{
    if (request[1] == SMPZONE_FN_REPORT_MANUFACTURER || request[1] == SMPZONE_FN_PHY_CONTROL) {
        *response = (struct frame){{0x41, request[1], SMPZONE_RESULT_UNKNOWN_FUNCTION}, 4};
        return SMPZONE_OK;
    }
    return bench_deliver(request, length, response);
}

TEST(a_port_may_have_the_librarys_functions_alone)
{
    bench_start((struct setting){0});
    assert_only_differs(lack_firmware_functions, "manufacturer");
    assert_int_equal(line_of("reset-same-device")->verdict, CHECK_SKIPPED);
}
