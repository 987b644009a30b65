/* Both halves in one program: the manager zones an expander in memory. It is C and C++ alike. */
#include <smpzone/smpzone.h>

#include <stdio.h>

enum {
    HOST,
    ITS_DISK,
    OTHER_DISK,
    PHYS
};

static uint32_t now_ms;

/* The expander's firmware. */

static struct smpzone_expander *expander;

static enum smpzone_status power_on(void)
{
    static uint8_t memory[SMPZONE_EXPANDER_SIZE(128, PHYS, 0)];
    static struct smpzone_expander_config config; /* no storage, and no callbacks */

    return smpzone_expander_init(&expander, memory, sizeof memory, PHYS, &config);
}

static enum smpzone_status on_smp_request(const struct smpzone_requester *from,
                                          const uint8_t *request, size_t length, uint8_t *response,
                                          size_t *response_length)
{
    return smpzone_expander_handle(expander, now_ms, from, request, length, response,
                                   SMPZONE_FRAME_MAX, response_length);
}

static bool may_connect(uint8_t from_phy, uint8_t group_in_open_frame, uint8_t to_phy)
{
    return smpzone_expander_connect(expander, from_phy, group_in_open_frame, to_phy) ==
           SMPZONE_OPEN_ACCEPT;
}

/* The host. */

static enum smpzone_status exchange(void *context, const uint8_t *request, size_t request_length,
                                    uint8_t *response, size_t *response_length)
{
    static struct smpzone_requester host; /* on phy 0 */

    (void)context;
    return on_smp_request(&host, request, request_length, response, response_length);
}

static void wait_ms(void *context, uint32_t ms)
{
    (void)context;
    now_ms += ms;
    (void)smpzone_expander_poll(expander, now_ms);
}

static enum smpzone_status zone(void)
{
    static const struct smpzone_transport transport = {exchange, wait_ms, {NULL}};
    static struct smpzone_client client;
    static struct smpzone_snapshot before;
    static struct smpzone_zoning wanted;
    static struct smpzone_member member;

    smpzone_client_init(&client, &transport, NULL, 1, 0);
    enum smpzone_status status = smpzone_manager_read(&client, 0, &before);
    if (status != SMPZONE_OK) {
        return status;
    }
    wanted = before.current;
    wanted.enabled = true;
    wanted.phys[HOST].zone_group = 8;
    wanted.phys[ITS_DISK].zone_group = 9;
    (void)smpzone_table_set_pair(&wanted.table, 8, 9, true);
    member.client = &client;
    member.before = &before;
    member.wanted = &wanted;
    return smpzone_manager_apply(&member, 1, NULL);
}

int main(void)
{
    enum smpzone_status status = power_on();

    if (status != SMPZONE_OK || (status = zone()) != SMPZONE_OK) {
        fprintf(stderr, "%s\n", smpzone_status_string(status));
        return 1;
    }
    printf("libsmpzone %s: the host reaches phys", smpzone_version());
    for (unsigned phy = ITS_DISK; phy < PHYS; phy++) {
        if (may_connect(HOST, 0, (uint8_t)phy)) {
            printf(" %u", phy);
        }
    }
    printf("\n");
    return 0;
}
