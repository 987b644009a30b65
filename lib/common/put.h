/* Building a JSON document. With a NULL key, these append to an array. */
#ifndef COMMON_PUT_H
#define COMMON_PUT_H

#include <smpzone/bsg.h>

#include "common/heap.h"

#include <json.h>

/* An empty object, which is the heap's until drop_document(). All that is put in it is too. */
json_object **new_document(struct heap *heap);
void drop_document(json_object **document);
/* As people read it. The text is the document's, until this is called again. */
const char *document_text(json_object *document);

/* It takes `value`, and a NULL one is a want of memory. */
json_object *put(json_object *parent, const char *key, json_object *value);
json_object *put_object(json_object *parent, const char *key);
json_object *put_array(json_object *parent, const char *key);
void put_text(json_object *parent, const char *key, const char *text);
void put_number(json_object *parent, const char *key, uint64_t number);
void put_flag(json_object *parent, const char *key, bool flag);
void put_address(json_object *parent, const char *key, uint64_t address);
void put_info(json_object *parent, const struct smpzone_phy_info *info);
/* Appends an object that says which expander this is. */
json_object *put_expander(json_object *array, const struct smpzone_bsg_node *node);

#endif
