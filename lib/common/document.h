/* A YAML file as a tree whose nodes know their lines, and typed ways to read it. */
#ifndef COMMON_DOCUMENT_H
#define COMMON_DOCUMENT_H

#include "common/notation.h"

enum node_kind {
    NODE_SCALAR,
    NODE_LIST,
    NODE_MAP
};

struct node {
    enum node_kind kind;
    size_t line;
    char *text;          /* of a scalar */
    struct node **items; /* of a list; of a map, each key and then its value */
    size_t count;
    bool empty;     /* a value that was left out, which also reads as a list or map of nothing */
    bool in_braces; /* a map that was written like {key: value} */
};

struct document {
    struct heap *heap;
    const char *name;
    struct problem *problem; /* where every call that returns false leaves its message */
    const struct node *root;
    struct parsed **owned;
    size_t owned_count;
};

/* Free the document whether or not this succeeds. */
bool document_parse(struct document *document, struct heap *heap, const char *name,
                    const char *text, struct problem *problem);
/* Accepts the same texts, but its messages are in JSON's terms. */
bool document_parse_json(struct document *document, struct heap *heap, const char *name,
                         const char *text, struct problem *problem);
void document_free(struct document *document);

#define fail_on(document, node, ...) \
    fail_at((document)->problem, (document)->name, (node)->line, __VA_ARGS__)

/* `what` names the value in messages. */
bool expect_kind(const struct document *document, const struct node *node, enum node_kind kind,
                 const char *what);

/*
 * Reads a map whose keys may be those in `keys`, which are separated by ", ". The first `required`
 * of them must be there. Sets an element of `values` for each key, to its value or to NULL.
 */
bool read_map(const struct document *document, const struct node *node, const char *what,
              const char *keys, size_t required, const struct node **values);

/* These leave the result alone if `node` is NULL, so that it can hold a default. */
bool read_number(const struct document *document, const struct node *node, const char *what,
                 unsigned least, unsigned most, unsigned *number);
bool read_flag(const struct document *document, const struct node *node, const char *what,
               bool *flag);
bool read_address(const struct document *document, const struct node *node, uint64_t *address);
/* A scalar like 0-3,8, or a list of them. */
bool read_phys(const struct document *document, const struct node *node, struct phy_list *list);
bool read_ranges(const struct document *document, const struct node *node, const char *noun,
                 struct phy_list *list);
/* One of `words`, separated by ", ": sets its index. */
bool read_word(const struct document *document, const struct node *node, const char *what,
               const char *words, unsigned *index);

/* Lets a lone scalar stand for a list of one. `node` may be NULL. */
size_t item_count(const struct node *node);
const struct node *item_at(const struct node *node, size_t index);

#endif
