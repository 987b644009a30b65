/* The classes that absent devices, slots and phys would be in. */
#ifndef DOMAIN_POLICY_ABSENT_CLASSES_H
#define DOMAIN_POLICY_ABSENT_CLASSES_H

#include "domain/policy/placement.h"

/* Before the classes are numbered. It also sets `awaits_device`. */
void add_absent_classes(struct placement *placement);

#endif
