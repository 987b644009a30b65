/* Checkpoints. */
#include "fixture.h"

#include "smpzone-sim/engine/checkpoint.h"
#include "smpzone-sim/fabric/links.h"
#include "smpzone-sim/fabric/route.h"

TEST(a_checkpoint_brings_back_cables_clock_lock_quirks_and_a_save_under_way)
{
    start_pair("quirks: [no-transpose, saves-shadow], save_ms: 50,");
    must(FAR, LOCK);
    load_phy(FAR, SMPZONE_SAVE_BOTH, 1, 0, 8);
    must(FAR, ACTIVATE);
    must(NEAR, LOCK);
    load_row(NEAR, SMPZONE_SAVE_BOTH, 8, 9);
    load_row(NEAR, SMPZONE_SAVE_SHADOW, 10, 11);
    struct checkpoint *checkpoint = checkpoint_take(&domain);
    unsigned long broadcasts = domain.hosts[HOST_B].broadcasts;

    for (unsigned round = 0; round < 3; round++) {
        assert_true(domain.now_ms == 0 && domain.hosts[HOST_B].broadcasts == broadcasts);
        assert_int_equal(route_open_address(&domain, HOST_B, 0x101), OPEN_ACCEPT);
        assert_false(allows(NEAR, SMPZONE_REPORT_SAVED, 8, 9));
        must(NEAR, ACTIVATE);
        domain_advance(&domain, round == 1 ? 49 : 500);
        power_cycle(NEAR);
        power_cycle(FAR);
        assert_int_equal(allows(NEAR, SMPZONE_REPORT_CURRENT, 10, 11), round != 1);
        assert_int_equal(group_of(FAR, SMPZONE_REPORT_CURRENT, 1), round != 1 ? 8 : 0);
        link_unplug(&domain.expanders[NEAR], 2);
        link_unplug(&domain.expanders[NEAR], 3);
        assert_int_equal(route_open_address(&domain, HOST_B, 0x101), OPEN_NO_DESTINATION);
        checkpoint_restore(checkpoint);
    }
    must(NEAR, UNLOCK);
    checkpoint_retake(checkpoint);
    must(NEAR, LOCK);
    checkpoint_restore(checkpoint);
    assert_false(zoning_state(&domain.expanders[NEAR]).zone_locked);
    checkpoint_free(checkpoint);
}
