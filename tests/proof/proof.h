/*
 * What the harnesses share. Eva runs a harness on sets of values, so each any_ function stands for
 * all of its results at once. It keeps no relation between two variables: where safety rests on
 * one, as between a buffer's size and a length, a harness loops over the cases.
 */
#ifndef SMPZONE_TESTS_PROOF_H
#define SMPZONE_TESTS_PROOF_H

#include <smpzone/codec.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct range {
    size_t least;
    size_t most;
};

/* Any number from `least` to `most`. */
size_t any_between(size_t least, size_t most);
uint8_t any_byte(void);
bool any_bool(void);

/* Gives each byte any value, whatever the others hold. */
void fill_with_any(void *bytes, size_t size);

/* Objects of exactly `size` bytes, so that Eva reports an access one byte outside. Free them. */
void *uninitialised(size_t size);
uint8_t *any_bytes(size_t size);

/* The last bytes of an array. In thousands of cases, that is much faster than an object for each.
 */
#define TAIL(array, size) (&(array)[sizeof(array) - (size)])

#define REVISIONS (SMPZONE_REVISION_2006 + 1U)

enum smpzone_status any_status(void);
enum smpzone_revision any_unknown_revision(void);

#endif
