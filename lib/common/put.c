#include "common/put.h"

#include "common/notation.h"
#include "common/words.h"

#include <errno.h>

/* Each object and array knows the heap whose call is to be given up if json-c has no memory. */
static struct heap *heap_of(json_object *container)
{
    return json_object_get_userdata(container);
}

static void finish_document(void *block)
{
    json_object_put(*(json_object **)block);
}

json_object **new_document(struct heap *heap)
{
    json_object **document = heap_hold(heap, sizeof(json_object *), finish_document);

    *document = json_object_new_object();
    if (*document == NULL) {
        heap_exhausted(heap);
    }
    json_object_set_userdata(*document, heap, NULL);
    return document;
}

void drop_document(json_object **document)
{
    finish_document(document);
    heap_release(document);
}

/* json-c leaves out the pieces for which it has no memory, and only errno tells. */
const char *document_text(json_object *document)
{
    errno = 0;
    const char *text =
        json_object_to_json_string_ext(document, JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED |
                                                     JSON_C_TO_STRING_NOSLASHESCAPE);

    if (text == NULL || errno == ENOMEM) {
        heap_exhausted(heap_of(document));
    }
    return text;
}

/* json-c leaks its copy of the key if the object's table then cannot grow, so that comes first. */
static int add_member(json_object *object, const char *key, json_object *value)
{
    struct lh_table *table = json_object_get_object(object);
    bool is_full = lh_table_length(table) >= table->size * LH_LOAD_FACTOR;

    if (is_full && lh_table_resize(table, 2 * table->size) != 0) {
        return -1;
    }
    return json_object_object_add(object, key, value);
}

json_object *put(json_object *parent, const char *key, json_object *value)
{
    if (value == NULL || (key != NULL ? add_member(parent, key, value)
                                      : json_object_array_add(parent, value)) != 0) {
        json_object_put(value);
        heap_exhausted(heap_of(parent));
    }
    if (json_object_is_type(value, json_type_object) ||
        json_object_is_type(value, json_type_array)) {
        json_object_set_userdata(value, heap_of(parent), NULL);
    }
    return value;
}

json_object *put_object(json_object *parent, const char *key)
{
    return put(parent, key, json_object_new_object());
}

json_object *put_array(json_object *parent, const char *key)
{
    return put(parent, key, json_object_new_array());
}

/* json-c would pass invalid UTF-8 through, so the text is escaped as for a terminal. */
void put_text(json_object *parent, const char *key, const char *text)
{
    char *escaped = escape(heap_of(parent), text);

    put(parent, key, json_object_new_string(escaped));
    heap_release(escaped);
}

void put_number(json_object *parent, const char *key, uint64_t number)
{
    put(parent, key, json_object_new_int64((int64_t)number));
}

void put_flag(json_object *parent, const char *key, bool flag)
{
    put(parent, key, json_object_new_boolean(flag));
}

/* As text: many JSON readers would round a 64-bit number. */
void put_address(json_object *parent, const char *key, uint64_t address)
{
    put(parent, key, json_object_new_string(format_address(address).text));
}

void put_info(json_object *parent, const struct smpzone_phy_info *info)
{
    put_number(parent, "zone_group", info->zone_group);
    put_flag(parent, "zone_group_persistent", info->zone_group_persistent);
    put_flag(parent, "requested_inside_zpsds", info->requested_inside_zpsds);
    put_flag(parent, "inside_zpsds_persistent", info->inside_zpsds_persistent);
}

json_object *put_expander(json_object *array, const struct smpzone_bsg_node *node)
{
    json_object *object = put_object(array, NULL);

    put_address(object, "sas_address", node->sas_address);
    put_text(object, "device", node->path);
    put_text(object, "vendor", device_text(node->vendor, sizeof node->vendor).text);
    put_text(object, "product", device_text(node->product, sizeof node->product).text);
    put_text(object, "revision", device_text(node->revision, sizeof node->revision).text);
    return object;
}
