/* Finding and copying current, shadow, saved and default values. */
#ifndef SMPZONE_EXPANDER_VALUES_H
#define SMPZONE_EXPANDER_VALUES_H

#include "expander/state.h"

/* The set that holds one setting's value of an enum smpzone_report_type. Not for the table. */
const struct smpzone_values *smpzone_values_of(const struct smpzone_expander *expander,
                                               unsigned type, unsigned setting);
/* Copies those of the settings that a set holds, and so never the table. */
void smpzone_values_copy(const struct smpzone_expander *expander, struct smpzone_values *to,
                         const struct smpzone_values *from, unsigned settings);
/* Takes an array with an entry for each phy, or NULL for zeros. False if a group is too high. */
bool smpzone_values_take_phys(const struct smpzone_expander *expander, struct smpzone_values *to,
                              const struct smpzone_phy_info *phys);

/* Makes a matrix equal to the table of an enum smpzone_report_type. */
void smpzone_values_copy_table(const struct smpzone_expander *expander, uint32_t *to,
                               unsigned type);
/* Takes all of a table's rows, or NULL for the usual table. False if they are not valid. */
bool smpzone_values_take_table(const struct smpzone_expander *expander, uint32_t *to,
                               const uint8_t *rows);
/* The matrix that holds the table of an enum smpzone_report_type, or NULL if none does. */
const uint32_t *smpzone_values_matrix(const struct smpzone_expander *expander, unsigned type);
/* Whether these rows exist, and fit in `size` bytes. */
enum smpzone_status smpzone_values_check_rows(const struct smpzone_expander *expander,
                                              unsigned start, unsigned count, size_t size);
/* Copies rows that exist out of the table of an enum smpzone_report_type. */
void smpzone_values_rows(const struct smpzone_expander *expander, unsigned type, unsigned start,
                         unsigned count, uint8_t *rows);

#endif
