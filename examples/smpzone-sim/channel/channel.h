/* How programs in the domain reach the simulator: one question and its answer for each connection
 * to a socket in libumockdev's testbed. */
#ifndef SIM_CHANNEL_CHANNEL_H
#define SIM_CHANNEL_CHANNEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/un.h>

#define TESTBED_VARIABLE "UMOCKDEV_DIR"
#define VIRTUAL_CLOCK_VARIABLE "SMPZONE_SIM_VIRTUAL_CLOCK" /* set if sleeps are the simulator's */
#define QUESTION_DATA_MAX 65536U

enum question_kind {
    QUESTION_VERB,  /* the data are its words, each with its NUL; the answer's are its output */
    QUESTION_SG_IO, /* the data are dout, and the answer's are din; no data if it is malformed */
    QUESTION_WRITE, /* a sysfs attribute has been opened for writing */
    QUESTION_SLEEP
};

struct question {
    uint64_t device; /* with the inode, the open file that it is about */
    uint64_t inode;
    uint64_t sleep_ns;
    uint32_t kind;
    uint32_t length; /* of the data that follow */
    uint32_t room;   /* for the answer's data */
    uint32_t padding;
};

struct answer {
    int32_t error;   /* 0 or an errno; ENOTTY if the file is none of the simulator's */
    uint32_t length; /* of the data that follow */
    int32_t residue;
    uint32_t stall_ms; /* for how long the caller is to stay blocked */
};

/* False if there is no testbed, or its name is too long. */
bool channel_address(struct sockaddr_un *address);

/* These move all of the bytes. False, with errno set, if they cannot. */
bool channel_send(int fd, const void *bytes, size_t length);
bool channel_receive(int fd, void *bytes, size_t length);

/* False, with errno set, if no simulator answers or a buffer is bad. */
bool channel_ask(const struct question *question, const void *data, struct answer *answer,
                 void *answer_data);

#endif
