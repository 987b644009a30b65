/* What the targets for the programs' files share. */
#ifndef FUZZ_FILES_H
#define FUZZ_FILES_H

#include "fuzz.h"

#include "common/text.h"
#include "domain/survey/survey.h"

#define FILE_NAME "input"

/* Expander 0x100 or 0x200, with a wide host port, disks, a link to the other, and a vacant phy. */
static inline void make_snapshot(struct smpzone_snapshot *snapshot, bool second)
{
    memset(snapshot, 0, sizeof *snapshot);
    snapshot->sas_address = second ? 0x200 : 0x100;
    snapshot->general.number_of_phys = 24;
    (void)smpzone_table_init(&snapshot->current.table, second ? 128 : 256);
    for (uint8_t phy = 0; phy < 20; phy++) {
        snapshot->links[phy].attached_device_type = SMPZONE_DEVICE_END;
        snapshot->links[phy].attached_sas_address = snapshot->sas_address + (phy < 4 ? 1U : phy);
    }
    snapshot->links[20] = (struct smpzone_phy_link){.attached_sas_address = second ? 0x100 : 0x200,
                                                    .attached_device_type = SMPZONE_DEVICE_EXPANDER,
                                                    .attached_phy_identifier = 20};
    snapshot->links[21].vacant = true;
}

/* So many of those, sealed. They are one enclosure, whose disks are in the slots 0 to 15 of both.
 */
static inline void make_survey(struct survey *survey, size_t count)
{
    *survey = (struct survey){.chosen = count};
    for (size_t i = 0; i < count; i++) {
        struct expander_info *expander = survey_add(survey);

        make_snapshot(&expander->snapshot, i != 0);
        expander->snapshot.saved = expander->snapshot.current;
        expander->snapshot.general.enclosure_logical_identifier = 0x300;
        for (uint8_t phy = 0; phy < 4; phy++) {
            expander->snapshot.links[phy].attached_initiator = SMPZONE_PROTOCOL_SSP;
        }
        for (uint8_t phy = 4; phy < 20; phy++) {
            expander->snapshot.links[phy].attached_target = SMPZONE_PROTOCOL_SSP;
            expander->bays[phy] =
                (struct smpzone_bay){.slot = (uint8_t)(phy - 4), .has_slot = true};
        }
    }
    survey_seal(survey);
}

/* Every error names the file and a line. */
static inline void check_problem(const struct problem *problem)
{
    size_t length = strlen(FILE_NAME ":");

    REQUIRE(strncmp(problem->text, FILE_NAME ":", length) == 0 && problem->text[length] >= '1' &&
            problem->text[length] <= '9');
}

#endif
