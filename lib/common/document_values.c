/* Reading typed values out of the tree. */
#include "common/document.h"

#include <string.h>
#include <strings.h>

bool expect_kind(const struct document *document, const struct node *node, enum node_kind kind,
                 const char *what)
{
    static const char *const kinds[] = {"a single value", "a list", "a map of keys and values"};

    if (node->empty) {
        return kind != NODE_SCALAR || fail_on(document, node, "%s has no value", what);
    }
    return node->kind == kind || fail_on(document, node, "%s must be %s", what, kinds[kind]);
}

/* The word after this one in a list separated by ", ", or the list's end. */
static const char *next_word(const char *word)
{
    word += strcspn(word, ",");
    return word + strspn(word, ", ");
}

static bool find_word(const char *words, const char *text, unsigned *index)
{
    *index = 0;
    for (const char *word = words; *word != '\0'; word = next_word(word), ++*index) {
        if (strcspn(word, ",") == strlen(text) && strncmp(word, text, strlen(text)) == 0) {
            return true;
        }
    }
    return false;
}

bool read_word(const struct document *document, const struct node *node, const char *what,
               const char *words, unsigned *index)
{
    return node == NULL ||
           (expect_kind(document, node, NODE_SCALAR, what) &&
            (find_word(words, node->text, index) ||
             fail_on(document, node, "unknown %s \"%.60s\" (known: %s)", what, node->text, words)));
}

/* No key starts as a number or a path does. */
static bool is_stray_item(const struct node *map, const struct node *key, const struct node *value)
{
    return map->in_braces && key->kind == NODE_SCALAR && value->empty &&
           strspn(key->text, "0123456789/") != 0;
}

bool read_map(const struct document *document, const struct node *node, const char *what,
              const char *keys, size_t required, const struct node **values)
{
    unsigned index = 0;

    for (const char *key = keys; *key != '\0'; key = next_word(key)) {
        values[index++] = NULL;
    }
    if (!expect_kind(document, node, NODE_MAP, what)) {
        return false;
    }
    for (size_t i = 0; i < node->count; i += 2) {
        const struct node *key = node->items[i];

        if (is_stray_item(node, key, node->items[i + 1])) {
            return fail_on(
                document, key,
                "unknown key \"%.60s\": between braces a comma ends a value, so put a list in [ ]",
                key->text);
        }
        if (!read_word(document, key, "key", keys, &index)) {
            return false;
        }
        if (values[index] != NULL) {
            return fail_on(document, key, "the key \"%s\" is given twice", key->text);
        }
        values[index] = node->items[i + 1];
    }
    for (index = 0; index < required; index++, keys = next_word(keys)) {
        if (values[index] == NULL) {
            return fail_on(document, node, "%s needs the key \"%.*s\"", what,
                           (int)strcspn(keys, ","), keys);
        }
    }
    return true;
}

bool read_number(const struct document *document, const struct node *node, const char *what,
                 unsigned least, unsigned most, unsigned *number)
{
    uint64_t value = 0;

    if (node == NULL) {
        return true;
    }
    if (!expect_kind(document, node, NODE_SCALAR, what)) {
        return false;
    }
    if (!parse_number(node->text, most, &value) || value < least) {
        return fail_on(document, node, "%s must be a number from %u to %u, not \"%.60s\"", what,
                       least, most, node->text);
    }
    *number = (unsigned)value;
    return true;
}

bool read_flag(const struct document *document, const struct node *node, const char *what,
               bool *flag)
{
    static const char *const spellings[] = {"false", "true", "no", "yes", "off", "on"};

    if (node == NULL) {
        return true;
    }
    if (!expect_kind(document, node, NODE_SCALAR, what)) {
        return false;
    }
    for (size_t i = 0; i < LENGTH_OF(spellings); i++) {
        if (strcasecmp(node->text, spellings[i]) == 0) {
            *flag = i % 2 != 0;
            return true;
        }
    }
    return fail_on(document, node, "%s must be true or false, not \"%.60s\"", what, node->text);
}

bool read_address(const struct document *document, const struct node *node, uint64_t *address)
{
    return node == NULL ||
           (expect_kind(document, node, NODE_SCALAR, "a SAS address") &&
            (parse_address(node->text, address) ||
             fail_on(document, node, "\"%.60s\" is not a SAS address: write " ADDRESS_HINT,
                     node->text)));
}

bool read_ranges(const struct document *document, const struct node *node, const char *noun,
                 struct phy_list *list)
{
    struct problem cause;

    for (size_t i = 0; i < item_count(node); i++) {
        const struct node *item = item_at(node, i);

        if (item->kind != NODE_SCALAR) {
            return fail_on(document, item, "%ss must be a number or a list like 0-3,8", noun);
        }
        if (!parse_ranges(item->text, noun, list, &cause)) {
            return fail_on(document, item, "%.200s", cause.text);
        }
    }
    return true;
}

bool read_phys(const struct document *document, const struct node *node, struct phy_list *list)
{
    return read_ranges(document, node, "phy", list);
}

size_t item_count(const struct node *node)
{
    if (node == NULL || node->empty) {
        return 0;
    }
    return node->kind == NODE_LIST ? node->count : 1;
}

const struct node *item_at(const struct node *node, size_t index)
{
    return node->kind == NODE_LIST ? node->items[index] : node;
}
