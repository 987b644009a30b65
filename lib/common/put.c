#include "common/put.h"

#include "domain/survey/names.h"

#include <stdlib.h>

json_object *put(json_object *parent, const char *key, json_object *value)
{
    if (key != NULL) {
        json_object_object_add(parent, key, value);
    } else {
        json_object_array_add(parent, value);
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
    char *escaped = escape(text);

    put(parent, key, json_object_new_string(escaped));
    free(escaped);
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
