/* Which of the hosts this one is. Some drivers give no address for their ports, or a wrong one. */
#ifndef DOMAIN_SURVEY_THIS_HOST_H
#define DOMAIN_SURVEY_THIS_HOST_H

#include "common/places.h"
#include "domain/survey/survey.h"

/*
 * Sets each expander's host address: to one of those `given`, or else from sysfs if that is
 * believable. False if some are given and none fits. The survey must be sealed.
 */
bool settle_host_addresses(struct survey *survey, const uint64_t *given, size_t given_count,
                           struct problem *problem);
/* An expander said so. That holds for all that this host reaches by the same way. */
void confirm_host_address(struct survey *survey, size_t member, uint64_t address);

bool is_this_host(const struct survey *survey, uint64_t address);
/* Adds every phy by which this host's requests for the member may enter the survey's expanders. */
void find_this_host(const struct survey *survey, size_t member, struct places *places);

/* The address of the port by which this host has a disk that is on or behind the expander, or 0. */
uint64_t host_port_of(const struct local_disk *disk, const struct expander_info *expander);

#endif
