/* What the check says of expanders that follow the rules, and of those with quirks. */
#include "bench.h"

static void assert_passes(enum check_level level)
{
    bool ok = bench_run(level);

    for (size_t i = 0; i < bench.line_count; i++) {
        const struct seen *line = &bench.lines[i];
        bool is_optional =
            strcmp(line->name, "activate-saves") == 0 &&
            (bench.domain.expanders[NEAR].config.savable & SMPZONE_SETTING_PHYS) == 0;

        if (line->verdict == CHECK_FAIL || (line->verdict == CHECK_DIFFERS && !is_optional)) {
            fail_msg("%s, revision %d: %s", line->name, bench.setting.revision, line->detail);
        }
        assert_true(line->level <= level || line->verdict == CHECK_SKIPPED);
    }
    assert_string_equal(bench.summary.obstacle, "");
    assert_true(ok);
    assert_as_found();
}

static void assert_passes_at_each_level(struct setting setting)
{
    bench_start(setting);
    assert_passes(CHECK_READ);
    assert_passes(CHECK_LOAD);
    assert_passes(CHECK_DISRUPT);
    assert_int_equal(line_of("left-as-found")->verdict, CHECK_PASS);
}

TEST(the_simulator_passes_in_every_revision_unzoned_and_zoned_alone_and_in_a_cascade)
{
    for (unsigned revision = 0; revision < revision_count(); revision++) {
        for (unsigned zoning = UNZONED; zoning <= ZONED_UNSAVED; zoning++) {
            struct setting setting = {.revision = revision, .zoning = zoning};

            assert_passes_at_each_level(setting);
            setting.cascade = true;
            assert_passes_at_each_level(setting);
            setting.target = FAR;
            assert_passes_at_each_level(setting);
        }
    }
}

TEST(it_passes_whatever_can_be_saved_and_however_slowly)
{
    static const char *const keys[] = {"saving: [],", "saving: [table],", "saving: [phys],",
                                       "save_ms: 2500,", "zone_groups: 128,"};

    for (unsigned revision = 0; revision < revision_count(); revision++) {
        for (size_t i = 0; i < COUNT(keys); i++) {
            assert_passes_at_each_level((struct setting){.revision = revision, .keys = keys[i]});
            assert_passes_at_each_level(
                (struct setting){.revision = revision, .zoning = ZONED, .keys = keys[i]});
        }
    }
}

TEST(it_passes_with_slow_links_small_frames_presence_and_no_host_address)
{
    for (unsigned revision = 0; revision < revision_count(); revision++) {
        bench_start((struct setting){.revision = revision, .zoning = ZONED});
        bench.domain.link_reset_ms = 3000;
        bench.client.max_frame = SMPZONE_CLIENT_FRAME_MIN;
        bench.client.host_address = 0;
        assert_passes(CHECK_DISRUPT);
        assert_string_equal(line_of("reset-same-device")->detail, "");
        smpzone_expander_set_presence(bench.domain.expanders[NEAR].zoning, true);
        assert_passes(CHECK_DISRUPT);
    }
}

TEST(sixty_rules_are_tested_in_each_revision_and_forty_without_disruption)
{
    for (unsigned revision = 0; revision < revision_count(); revision++) {
        const unsigned *counts = bench.summary.counts;

        bench_start((struct setting){.revision = revision});
        assert_passes(CHECK_LOAD);
        assert_true(counts[CHECK_PASS] + counts[CHECK_AGREES] >= 60);
        assert_true(revision == SMPZONE_REVISION_2006 || counts[CHECK_PASS] >= 60);
        for (size_t i = 0; i < bench.line_count; i++) {
            assert_ptr_equal(line_of(bench.lines[i].name), &bench.lines[i]);
        }
    }
}

static void assert_quirk(const char *quirk, enum zoning zoning, const char *failing,
                         const char *differing)
{
    static char keys[64];

    snprintf(keys, sizeof keys, "quirks: [%s],", quirk);
    bench_start(
        (struct setting){.zoning = zoning, .cascade = zoning == ZONED_FALLEN, .keys = keys});
    bool ok = bench_run(CHECK_DISRUPT);
    assert_string_equal(names_with(CHECK_FAIL), failing);
    assert_string_equal(names_with(CHECK_DIFFERS), differing);
    assert_int_equal(ok, failing[0] == '\0');
    assert_as_found();
}

TEST(a_quirk_that_breaks_a_rule_fails_just_that_rules_line)
{
    for (unsigned zoning = UNZONED; zoning <= ZONED; zoning++) {
        assert_quirk("no-transpose", zoning, "rows-transposed", "");
        assert_quirk("small-frames", zoning, "full-frame", "");
        assert_quirk("duplicate-requests", zoning, "unlock-accepted", "");
    }
    assert_quirk("sas1", UNZONED, "long-response zoning-supported", "");
    assert_non_null(strstr(bench.summary.obstacle, "SAS-1.1"));
}

TEST(a_legal_quirk_fails_nothing_and_its_line_says_what_it_does)
{
    assert_quirk("sas2.0", UNZONED, "", "enable-shows-in-shadow");
    assert_quirk("sas2.0", ZONED, "", "shadow-enabled-bit");
    assert_non_null(strstr(line_of("shadow-enabled-bit")->detail, "before SPL-2"));
    assert_quirk("saves-shadow", ZONED, "", "save-only");
    assert_non_null(strstr(line_of("save-only")->detail, "saves the shadow table"));
    assert_quirk("saves-shadow", ZONED_UNSAVED, "", "");
    assert_quirk("literal-links", ZONED_FALLEN, "", "fallen-link-closes");
    assert_non_null(strstr(line_of("fallen-link-closes")->detail, "keeps group 1"));
    assert_quirk("no-discover-list", ZONED, "", "list-supported");
    assert_quirk("stale-address", ZONED, "", "failure-is-bare empty-has-no-address");
    assert_quirk("no-slot-numbers", ZONED, "", "");
}

TEST(small_frames_are_no_fault_once_the_limit_is_known)
{
    bench_start((struct setting){.keys = "quirks: [small-frames],"});
    bench.client.max_frame = 512;
    assert_passes(CHECK_DISRUPT);
}

TEST(the_wrong_revision_shows_and_changes_nothing)
{
    for (unsigned actual = 0; actual < revision_count(); actual++) {
        for (unsigned said = 0; said < 4; said++) {
            bench_start((struct setting){.revision = actual, .zoning = ZONED});
            bench.options.revision = said;
            assert_int_equal(bench_run(CHECK_DISRUPT) && bench.summary.counts[CHECK_DIFFERS] == 0 &&
                                 line_of("activate-table")->verdict == CHECK_PASS,
                             said == actual);
            assert_as_found();
        }
    }
}
