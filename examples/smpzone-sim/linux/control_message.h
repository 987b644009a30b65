/* `ctl` reaches its simulator the way SMP does: by an ioctl on a mock device. */
#ifndef SIM_LINUX_CONTROL_MESSAGE_H
#define SIM_LINUX_CONTROL_MESSAGE_H

#include "smpzone-sim/model/domain.h"

#include <sys/ioctl.h>

#define CONTROL_NODE "/dev/smpzone-sim"
#define CONTROL_IOCTL _IOWR('Z', 0, struct control_message)
#define CONTROL_WORDS_MAX 6U
#define CONTROL_OUTPUT_MAX ((size_t)NODES_MAX * SMPZONE_PHYS_MAX * sizeof "0x0123456789abcdef")

struct control_message {
    char *output; /* CONTROL_OUTPUT_MAX bytes, for the verb's answer or its error message */
    uint32_t output_length;
    uint32_t word_count;
    char words[CONTROL_WORDS_MAX][128];
};

#endif
