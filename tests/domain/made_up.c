#include "made_up.h"

#include "domain/plan/review.h"
#include "domain/policy/compile.h"
#include "domain/policy/numbering.h"
#include "domain/survey/bays.h"
#include "domain/survey/this_host.h"

#include <stdlib.h>

struct expander_info *add_module(struct survey *survey, uint64_t address, uint64_t enclosure)
{
    struct expander_info *expander = survey_add(survey);
    struct smpzone_snapshot *snapshot = &expander->snapshot;

    survey->chosen = survey->count;
    expander->node = (struct smpzone_bsg_node){.sas_address = address, .host_address = address + 1};
    snapshot->sas_address = address;
    snapshot->general.number_of_phys = 24;
    snapshot->general.enclosure_logical_identifier = enclosure;
    snapshot->general.saving_supported = SMPZONE_SETTING_ALL;
    assert_ok(smpzone_table_init(&snapshot->current.table, 128));
    snapshot->saved = snapshot->current;
    snapshot->saved_read = ZONING_SETTINGS;
    for (uint8_t phy = 0; phy < FIRST_BAY_PHY; phy++) {
        snapshot->links[phy] =
            (struct smpzone_phy_link){.attached_sas_address = address + 1 + phy / 2U,
                                      .attached_device_type = SMPZONE_DEVICE_END,
                                      .attached_initiator = SMPZONE_PROTOCOL_SSP};
    }
    for (uint8_t bay = 0; bay < BAYS; bay++) {
        snapshot->links[FIRST_BAY_PHY + bay] =
            (struct smpzone_phy_link){.attached_sas_address = address + 0x100 + bay,
                                      .attached_device_type = SMPZONE_DEVICE_END,
                                      .attached_target = SMPZONE_PROTOCOL_SSP};
        expander->bays[FIRST_BAY_PHY + bay] = (struct smpzone_bay){
            .attached_device_name = enclosure + 0x100 + bay, .slot = bay, .has_slot = true};
    }
    return expander;
}

void seal(struct survey *survey)
{
    struct problem problem;

    for (size_t i = 0; i < survey->count; i++) {
        settle_bays(survey->expanders[i], &survey->disks);
    }
    survey_seal(survey);
    assert_true(settle_host_addresses(survey, NULL, 0, &problem));
}

static void forget_policy(struct trial *trial)
{
    plan_free(&trial->plan);
    trial->plan = (struct plan){0};
    placement_free(&trial->placement);
    policy_free(trial->policy);
    warnings_free(&trial->warnings);
}

bool try_policy(struct trial *trial, const char *text)
{
    if (trial->survey.members == NULL) {
        seal(&trial->survey);
    }
    forget_policy(trial);
    trial->policy = policy_parse(NULL, "policy", text, &trial->problem);
    if (trial->policy == NULL ||
        !policy_compile(trial->policy, &trial->survey, false, &trial->placement, &trial->warnings,
                        &trial->problem)) {
        return false;
    }
    survey_save_wanted(&trial->survey);
    plan_make(&trial->plan, &trial->survey);
    name_classes(&trial->placement, &trial->plan.names[SMPZONE_MOMENT_AFTER]);
    review_plan(&trial->plan, &trial->placement, &trial->warnings);
    return true;
}

void take_effect(struct trial *trial)
{
    for (size_t i = 0; i < trial->survey.chosen; i++) {
        trial->survey.expanders[i]->snapshot.current = trial->survey.wanted[i];
        trial->survey.expanders[i]->snapshot.general.zoning_enabled =
            trial->survey.wanted[i].enabled;
    }
}

void trial_free(struct trial *trial)
{
    forget_policy(trial);
    survey_free(&trial->survey);
    free(trial->text);
    *trial = (struct trial){0};
}

bool will_reach(const struct trial *trial, uint64_t address, size_t member, uint8_t phy)
{
    const struct access *access = &trial->plan.access;

    for (size_t i = 0; i < access->count; i++) {
        if (access->hosts[i].address == address) {
            return access_reaches(&access->hosts[i], SMPZONE_MOMENT_AFTER,
                                  (struct smpzone_place){.member = member, .phy = phy});
        }
    }
    fail_msg("there is no such host");
    return false;
}

const struct smpzone_warning *warning_with(const struct trial *trial, const char *text)
{
    for (size_t i = 0; i < trial->warnings.count; i++) {
        if (strstr(trial->warnings.all[i].message, text) != NULL) {
            return &trial->warnings.all[i];
        }
    }
    return NULL;
}

struct page open_page(struct trial *trial)
{
    free(trial->text);
    trial->text = NULL;
    struct page page = {.out = open_memstream(&trial->text, &trial->text_size)};
    assert_non_null(page.out);
    return page;
}

void close_page(const struct page *page)
{
    assert_int_equal(fclose(page->out), 0);
}
