/* What `show` knows, in JSON. */
#ifndef DOMAIN_JSON_STATE_H
#define DOMAIN_JSON_STATE_H

#include "common/put.h"
#include "domain/survey/access.h"
#include "domain/survey/names.h"

/* Appends one expander to `array`. */
void put_state(json_object *array, const struct expander_info *expander,
               const struct local_disks *disks, const struct group_names *names);
/* Adds the keys "hosts" and "unseen". */
void put_hosts(json_object *document, const struct survey *survey, const struct access *access);

/* Adds the keys that say what the kernel calls a disk, and whether it is in use. */
void put_local_disk(json_object *object, const struct local_disk *disk);
/* The same, with its LUN and its kind. */
void put_local_unit(json_object *object, const struct local_disk *disk);

#endif
