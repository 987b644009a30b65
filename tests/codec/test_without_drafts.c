#include "vectors.h"

TEST(a_draft_that_was_left_out_is_a_clear_error)
{
    static uint8_t memory[SMPZONE_EXPANDER_SIZE(128, 1, 0)];
    struct smpzone_expander *expander = NULL;
    struct smpzone_request request;

    for (enum smpzone_revision draft = SMPZONE_REVISION_07_305R2; draft <= SMPZONE_REVISION_2006;
         draft++) {
        const struct smpzone_expander_config config = {.revision = (uint8_t)draft};

        assert_false(smpzone_revision_is_supported(draft));
        assert_int_equal(decode_request(draft, hex("40 00 00 00"), &request), SMPZONE_E_REVISION);
        assert_int_equal(smpzone_expander_init(&expander, memory, sizeof memory, 1, &config),
                         SMPZONE_E_REVISION);
    }
    assert_non_null(strstr(smpzone_status_string(SMPZONE_E_REVISION), "left out of this build"));
}
