#include "tally.h"

#include <stdio.h>

static const char *const names[OUTCOMES] = {
    [HOST_ACTIVATED] = "a host's activate was approved",
    [HOST_VETOED] = "a host's activate was refused",
    [PROFILE_SET] = "a profile was approved",
    [PROFILE_VETOED] = "a profile was refused",
    [LOADED_WITH_SAVE_0] = "a load with SAVE 0 was accepted",
    [LOADED_WITH_SAVE_1] = "a load with SAVE 1 was accepted",
    [LOADED_WITH_SAVE_2] = "a load with SAVE 2 was accepted",
    [LOADED_WITH_SAVE_3] = "a load with SAVE 3 was accepted",
    [PASSWORD_CHANGED] = "a host changed the password",
    [PASSWORD_WORKED] = "a password worked",
    [PASSWORD_REFUSED] = "a password was refused",
    [SAVE_ENDED_WELL] = "a save ended well",
    [SAVE_FAILED] = "a save failed",
    [SAVE_CUT] = "power was lost during a save",
    [STORAGE_FINISHED_LATER] = "storage finished later",
    [HARDWARE_FINISHED_LATER] = "hardware finished later",
    [LOAD_ENDED_WELL] = "a load ended well",
    [LOAD_FAILED_TO_READ] = "a load failed to read",
    [LOAD_FOUND_DAMAGE] = "a load found damage",
    [LOAD_FOUND_OTHER_GEOMETRY] = "a load found another geometry",
    [RELOADED] = "a reload began",
    [IMPORTED] = "a live state was imported",
    [IMPORTED_A_LOCK] = "... with a host's lock",
    [IMPORTED_A_FAULT] = "... from firmware that had failed closed",
    [IMPORTED_AFTER_OTHER_FIRMWARE] = "... after other firmware had run",
    [IMPORT_REFUSED] = "an import was refused",
    [IMPORT_DROPPED] = "an import was dropped",
    [READ_FAILED_AFTER_IMPORT] = "a read failed after an import",
    [CABLE_MOVED_BEFORE_IMPORT] = "a link was reset before the import",
    [CABLE_MOVED_BEFORE_LOADED] = "a link was reset between import and load",
    [LINK_WENT_INSIDE] = "a link went inside",
    [LINK_FELL_OUT] = "a link fell out",
    [LINK_FELL_OUT_UNZONED] = "... while zoning was disabled",
    [LINK_RESET_FOR_PROFILE] = "a link was reset for a profile",
};

static unsigned long counts[OUTCOMES];

void tally(enum outcome outcome)
{
    counts[outcome]++;
}

bool tally_report(void)
{
    bool all = true;

    for (size_t i = 0; i < OUTCOMES; i++) {
        printf("%10lu  %s\n", counts[i], names[i]);
        all = all && counts[i] != 0;
    }
    return all;
}
