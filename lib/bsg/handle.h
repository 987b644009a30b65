/* A hold on one expander through one host, which outlasts the expander's nodes. */
#ifndef SMPZONE_BSG_HANDLE_H
#define SMPZONE_BSG_HANDLE_H

#include <smpzone/bsg.h>

struct smpzone_handle {
    struct smpzone_bsg_node node; /* the last that it had */
    int fd;                       /* of the node; -1 while it has none */
    int host_fd;                  /* holds the claim; -1 if there is none, or no host node */
    bool claimed;
};

/* It has no node open yet. */
void smpzone_handle_init(struct smpzone_handle *handle, const struct smpzone_bsg_node *node);
void smpzone_handle_close(struct smpzone_handle *handle);
/* Lets go of a node that has gone, and keeps the claim. */
void smpzone_handle_drop_node(struct smpzone_handle *handle);

/* These return 0 or an errno, which is EBUSY for another program's claim. */

int smpzone_handle_open_node(struct smpzone_handle *handle, const struct smpzone_bsg_node *node);
/* Looks once for the expander's present node, and opens it. ENODEV if it has none. */
int smpzone_handle_find_node(struct smpzone_handle *handle);
int smpzone_handle_claim(struct smpzone_handle *handle);

#endif
