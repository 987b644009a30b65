/* The whole program's allocator, which can be told to fail: libyaml's, json-c's and libmount's too.
 */
#ifndef TESTS_DOMAIN_ALLOCATOR_H
#define TESTS_DOMAIN_ALLOCATOR_H

#include <stdbool.h>

extern struct allocator {
    bool is_counting;      /* otherwise nothing fails */
    unsigned long count;   /* of the allocations so far */
    unsigned long failing; /* the number of the one that fails, from 1; or 0 */
    bool stays_empty;      /* every later one fails too */
} allocator;

#endif
