#include "machine.h"

#include "reach.h"

#include "common/memory.h"
#include "smpzone-sim/engine/engine.h"

#include <smpzone/bsg.h>

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define FIRST_CHANGING_FUNCTION 0x80U

static struct machine machine;

void machine_use(const struct machine *chosen)
{
    machine = *chosen;
}

static enum smpzone_status exchange(void *context, const uint8_t *request, size_t length,
                                    uint8_t *response, size_t *response_length)
{
    const struct expander *expander = context;
    struct frame frame;

    if (domain_exchange(expander->domain, 0, index_of(expander), request, length, &frame) != 0) {
        return SMPZONE_E_TRANSPORT;
    }
    memcpy(response, frame.bytes, frame.length);
    *response_length = frame.length;
    if (request[1] >= FIRST_CHANGING_FUNCTION && machine.after_change != NULL) {
        machine.after_change(machine.context, request[1]);
    }
    return SMPZONE_OK;
}

static void wait_ms(void *context, uint32_t ms)
{
    domain_advance(((const struct expander *)context)->domain, ms);
}

static void open_client(struct smpzone_client *client, struct expander *expander)
{
    static const struct smpzone_transport transport = {.exchange = exchange, .wait = wait_ms};

    smpzone_client_init(client, &transport, expander, expander->address,
                        expander->domain->hosts[0].address);
}

bool disable_password(struct domain *domain, size_t index)
{
    const struct smpzone_password zero = {{0}};
    struct expander *expander = &domain->expanders[index];
    struct smpzone_password disabled;
    enum smpzone_outcome saved = SMPZONE_OUTCOME_UNKNOWN;
    struct smpzone_client client;

    memset(&disabled, 0xFF, sizeof disabled);
    open_client(&client, expander);
    (void)smpzone_expander_set_presence(expander->zoning, true);
    enum smpzone_status status = smpzone_manager_change_password(&client, &zero, &disabled, &saved);
    (void)smpzone_expander_set_presence(expander->zoning, false);
    return status == SMPZONE_OK;
}

/* In place of libsmpzone-bsg. */

enum smpzone_status smpzone_bsg_list(struct smpzone_bsg_node **nodes, size_t *count)
{
    const struct domain *domain = machine.domain;
    unsigned hidden = measure_hidden(domain);

    *nodes = allocate(domain->expander_count, sizeof **nodes);
    *count = 0;
    for (uint32_t i = 0; i < domain->expander_count; i++) {
        if (!is_in(hidden, i)) {
            struct smpzone_bsg_node *node = &(*nodes)[(*count)++];

            node->sas_address = domain->expanders[i].address;
            node->host_address = domain->hosts[0].address;
            node->number = i;
            snprintf(node->path, sizeof node->path, "e%u", (unsigned)i);
        }
    }
    return SMPZONE_OK;
}

void smpzone_bsg_free_list(struct smpzone_bsg_node *nodes)
{
    free(nodes);
}

enum smpzone_status smpzone_bsg_describe(const char *path, struct smpzone_bsg_node *node)
{
    (void)path;
    (void)node;
    return SMPZONE_E_ARGUMENT;
}

enum smpzone_status smpzone_bsg_open(const struct smpzone_bsg_node *node,
                                     struct smpzone_client *client)
{
    open_client(client, &machine.domain->expanders[node->number]);
    return SMPZONE_OK;
}

enum smpzone_status smpzone_bsg_open_address(const struct smpzone_bsg_node *neighbour,
                                             uint64_t sas_address, struct smpzone_client *client)
{
    (void)neighbour;
    for (size_t i = 0; i < machine.domain->expander_count; i++) {
        if (machine.domain->expanders[i].address == sas_address) {
            open_client(client, &machine.domain->expanders[i]);
            return SMPZONE_OK;
        }
    }
    return SMPZONE_E_ARGUMENT;
}

enum smpzone_status smpzone_bsg_claim(struct smpzone_client *client)
{
    (void)client;
    return SMPZONE_OK;
}

void smpzone_bsg_close(struct smpzone_client *client)
{
    (void)client;
}

int smpzone_bsg_last_error(const struct smpzone_client *client)
{
    (void)client;
    return ECOMM;
}

/* The linker's --wrap sends the domain library's calls of these functions here. */

#define WRAPS(name) __asm__("__wrap_" #name)

unsigned sleep_in_simulated_time(unsigned seconds) WRAPS(sleep);
DIR *find_no_disks(const char *path) WRAPS(opendir);
enum smpzone_status assess_and_apply(struct smpzone_member *members, size_t count,
                                     const struct smpzone_apply_options *options)
    WRAPS(smpzone_manager_apply);
enum smpzone_status
really_apply(struct smpzone_member *members, size_t count,
             const struct smpzone_apply_options *options) __asm__("__real_smpzone_manager_apply");

unsigned sleep_in_simulated_time(unsigned seconds)
{
    domain_advance(machine.domain, seconds * UINT64_C(1000));
    return 0;
}

DIR *find_no_disks(const char *path)
{
    (void)path;
    errno = ENOENT;
    return NULL;
}

enum smpzone_status assess_and_apply(struct smpzone_member *members, size_t count,
                                     const struct smpzone_apply_options *options)
{
    (void)smpzone_manager_assess(members, count, options);
    machine.before_plan(machine.context, members, count);
    enum smpzone_status status = really_apply(members, count, options);
    machine.after_plan(machine.context, status);
    return status;
}
