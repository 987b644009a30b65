/* Building the tree, within limits that make a hostile file harmless. */
#include "common/document.h"

#include "common/phrase.h"

#include <string.h>
#include <yaml.h>

#define DEPTH_MAX 16U
#define ANCHORS_MAX 256U
#define WEIGHT_MAX ((size_t)4 * 1024 * 1024)

struct parsed {
    struct node node;
    char *anchor;
    size_t weight; /* nodes and characters, with aliases written out */
    bool holds_alias;
    bool is_bare; /* a scalar with neither quotes nor an anchor */
};

struct builder {
    struct document *document;
    struct parsed *open[DEPTH_MAX]; /* the lists and maps that have not ended */
    size_t depth;
    struct parsed *anchors[ANCHORS_MAX];
    size_t anchor_count;
    size_t line;
    bool is_json; /* to its user, who must not be told of YAML's rules */
};

#define refuse(builder, ...) \
    fail_at((builder)->document->problem, (builder)->document->name, (builder)->line, __VA_ARGS__)

/* For the misuse of something that YAML has and JSON has not. */
#define refuse_yaml(builder, ...)                                          \
    ((builder)->is_json ? refuse(builder, "invalid JSON: unexpected text") \
                        : refuse(builder, __VA_ARGS__))

static struct parsed *new_node(struct builder *builder, enum node_kind kind,
                               const yaml_char_t *anchor)
{
    struct document *document = builder->document;
    struct parsed *parsed = heap_allocate(document->heap, 1, sizeof *parsed);

    document->owned =
        heap_grow(document->heap, document->owned, document->owned_count, sizeof(struct parsed *));
    document->owned[document->owned_count++] = parsed;
    parsed->node.kind = kind;
    parsed->node.line = builder->line;
    parsed->anchor = anchor != NULL ? heap_copy(document->heap, (const char *)anchor) : NULL;
    parsed->weight = 1;
    return parsed;
}

static bool attach(struct builder *builder, struct parsed *child, bool is_alias)
{
    if (builder->depth == 0) {
        builder->document->root = &child->node;
        return true;
    }
    struct parsed *parent = builder->open[builder->depth - 1];
    parent->node.items = heap_grow(builder->document->heap, parent->node.items, parent->node.count,
                                   sizeof(struct node *));
    parent->node.items[parent->node.count++] = &child->node;
    parent->holds_alias = parent->holds_alias || child->holds_alias || is_alias;
    parent->weight += child->weight;
    return parent->weight <= WEIGHT_MAX ||
           refuse(builder, "%s too large",
                  builder->is_json ? "the file is" : "aliases make the file");
}

static bool finish(struct builder *builder, struct parsed *parsed)
{
    if (parsed->anchor != NULL) {
        if (builder->anchor_count == ANCHORS_MAX) {
            return refuse_yaml(builder, "more than %u anchors for aliases", ANCHORS_MAX);
        }
        builder->anchors[builder->anchor_count++] = parsed;
    }
    return attach(builder, parsed, false);
}

static bool is_bare_ranges(const struct node *node)
{
    return node->kind == NODE_SCALAR && ((const struct parsed *)node)->is_bare &&
           node->text[0] != '\0' && node->text[strspn(node->text, "0123456789-, ")] == '\0';
}

/*
 * To YAML, {slots: 0-1,3} has a second key, 3, whose value is left out. Whether the key just read
 * is such a piece of the value before it. An address can be all digits too, and is a real key.
 */
static bool key_continues_ranges(const struct node *map)
{
    size_t count = map->count;
    uint64_t address = 0;

    if (!map->in_braces || count < 3 || count % 2 == 0) {
        return false;
    }
    const struct node *value = map->items[count - 2];
    const struct node *key = map->items[count - 1];
    return is_bare_ranges(value) && is_bare_ranges(key) && !parse_address(key->text, &address) &&
           strlen(value->text) < sizeof(struct phys_text);
}

static void join_key_to_value(struct heap *heap, struct node *map)
{
    const struct node *key = map->items[--map->count];
    struct node *value = map->items[map->count - 1];
    struct phrase joined = {.heap = heap};

    phrase_add(&joined, "%s,%s", value->text, key->text);
    heap_release(value->text);
    value->text = joined.text;
}

static bool add_scalar(struct builder *builder, const yaml_event_t *event)
{
    struct parsed *parent = builder->depth != 0 ? builder->open[builder->depth - 1] : NULL;
    bool is_plain = event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
    bool is_left_out = is_plain && event->data.scalar.length == 0;

    if (is_left_out && parent != NULL && key_continues_ranges(&parent->node)) {
        join_key_to_value(builder->document->heap, &parent->node);
        return true;
    }
    struct parsed *parsed = new_node(builder, NODE_SCALAR, event->data.scalar.anchor);
    const char *text = (const char *)event->data.scalar.value;

    parsed->node.text = heap_copy(builder->document->heap, text);
    parsed->is_bare = is_plain && parsed->anchor == NULL;
    parsed->node.empty =
        is_plain && (*text == '\0' || strcmp(text, "~") == 0 || strcmp(text, "null") == 0);
    parsed->weight += event->data.scalar.length;
    if (strlen(text) != event->data.scalar.length) {
        return refuse(builder, "a value holds a NUL character");
    }
    return finish(builder, parsed);
}

static bool add_alias(struct builder *builder, const char *name)
{
    for (size_t i = builder->anchor_count; i-- > 0;) {
        if (strcmp(builder->anchors[i]->anchor, name) == 0) {
            return builder->anchors[i]->holds_alias
                       ? refuse_yaml(builder, "aliases are nested: *%.60s holds another alias",
                                     name)
                       : attach(builder, builder->anchors[i], true);
        }
    }
    return refuse_yaml(builder, "the alias *%.60s has no anchor before it", name);
}

static bool open_node(struct builder *builder, enum node_kind kind, const yaml_char_t *anchor,
                      bool in_braces)
{
    if (builder->depth == DEPTH_MAX) {
        return refuse(builder, "nested more than %u levels deep", DEPTH_MAX);
    }
    builder->open[builder->depth] = new_node(builder, kind, anchor);
    builder->open[builder->depth++]->node.in_braces = in_braces;
    return true;
}

static bool take_event(struct builder *builder, const yaml_event_t *event)
{
    builder->line = event->start_mark.line + 1;
    switch (event->type) {
    case YAML_DOCUMENT_START_EVENT:
        return builder->document->root == NULL ||
               refuse_yaml(builder, "a second YAML document starts here; one is expected");
    case YAML_SCALAR_EVENT:
        return add_scalar(builder, event);
    case YAML_ALIAS_EVENT:
        return add_alias(builder, (const char *)event->data.alias.anchor);
    case YAML_SEQUENCE_START_EVENT:
        return open_node(builder, NODE_LIST, event->data.sequence_start.anchor, false);
    case YAML_MAPPING_START_EVENT:
        return open_node(builder, NODE_MAP, event->data.mapping_start.anchor,
                         event->data.mapping_start.style == YAML_FLOW_MAPPING_STYLE);
    case YAML_SEQUENCE_END_EVENT:
    case YAML_MAPPING_END_EVENT:
        return builder->depth != 0 && finish(builder, builder->open[--builder->depth]);
    default:
        return true;
    }
}

/* What is wrong with the line, if that is one of the usual accidents; else NULL. */
static const char *find_accident(const char *text, size_t line)
{
    for (; line > 1 && *text != '\0'; text++) {
        line -= *text == '\n';
    }
    if (strncmp(text, "```", 3) == 0) {
        return "this is a Markdown fence; take it out";
    }
    return text[strspn(text, " ")] == '\t' ? "indent with blanks, not tabs" : NULL;
}

/* libyaml's own words are of flow mappings, block scalars and directives. */
static const char *json_cause(const char *cause)
{
    static const struct {
        const char *part;
        const char *words;
    } causes[] = {
        {"',' or '}'", "expected ',' or '}'"},
        {"',' or ']'", "expected ',' or ']'"},
        {"expected ':'", "expected ':'"},
        {"node content", "expected a value"},
        {"end of stream", "a string has no closing quote"},
        {"escape", "a string has a bad escape"},
        {"hexdecimal", "a string has a bad escape"},
    };

    for (size_t i = 0; i < LENGTH_OF(causes); i++) {
        if (strstr(cause, causes[i].part) != NULL) {
            return causes[i].words;
        }
    }
    return "unexpected text";
}

static bool refuse_syntax(struct builder *builder, const yaml_parser_t *parser, const char *text)
{
    const char *cause = parser->problem;

    if (cause == NULL) {
        heap_exhausted(builder->document->heap);
    }
    if (parser->error == YAML_READER_ERROR) {
        builder->line = 1;
        for (size_t i = 0; i < parser->problem_offset && text[i] != '\0'; i++) {
            builder->line += text[i] == '\n';
        }
        return refuse(builder, "%s; save the file as UTF-8", cause);
    }
    builder->line = parser->problem_mark.line + 1;
    if (builder->is_json) {
        return refuse(builder, "invalid JSON: %s", json_cause(cause));
    }
    const char *accident = find_accident(text, builder->line);
    if (parser->error == YAML_SCANNER_ERROR && accident != NULL) {
        return refuse(builder, "invalid YAML: %s", accident);
    }
    if (parser->context != NULL) {
        return refuse(builder, "invalid YAML: %s, %s from line %zu", cause, parser->context,
                      parser->context_mark.line + 1);
    }
    return refuse(builder, "invalid YAML: %s", cause);
}

/* What libyaml holds. */
struct yaml {
    yaml_parser_t parser;
    yaml_event_t event;
};

static void finish_yaml(void *block)
{
    struct yaml *yaml = block;

    yaml_event_delete(&yaml->event);
    yaml_parser_delete(&yaml->parser);
}

static bool parse(struct document *document, struct heap *heap, const char *name, const char *text,
                  bool is_json, struct problem *problem)
{
    struct builder builder = {.document = document, .is_json = is_json};
    struct yaml *yaml = heap_hold(heap, sizeof *yaml, finish_yaml);
    bool ok = true;

    *document = (struct document){.heap = heap, .name = name, .problem = problem};
    if (!yaml_parser_initialize(&yaml->parser)) {
        heap_exhausted(heap);
    }
    yaml_parser_set_input_string(&yaml->parser, (const unsigned char *)text, strlen(text));
    for (bool ended = false; ok && !ended; yaml_event_delete(&yaml->event)) {
        ok = yaml_parser_parse(&yaml->parser, &yaml->event)
                 ? take_event(&builder, &yaml->event)
                 : refuse_syntax(&builder, &yaml->parser, text);
        ended = yaml->event.type == YAML_STREAM_END_EVENT;
    }
    finish_yaml(yaml);
    heap_release(yaml);
    if (ok && (document->root == NULL || document->root->empty)) {
        return fail_at(problem, name, 1, "the file is empty");
    }
    return ok;
}

bool document_parse(struct document *document, struct heap *heap, const char *name,
                    const char *text, struct problem *problem)
{
    return parse(document, heap, name, text, false, problem);
}

bool document_parse_json(struct document *document, struct heap *heap, const char *name,
                         const char *text, struct problem *problem)
{
    return parse(document, heap, name, text, true, problem);
}

void document_free(struct document *document)
{
    for (size_t i = 0; i < document->owned_count; i++) {
        heap_release(document->owned[i]->node.text);
        heap_release(document->owned[i]->node.items);
        heap_release(document->owned[i]->anchor);
        heap_release(document->owned[i]);
    }
    heap_release(document->owned);
}
