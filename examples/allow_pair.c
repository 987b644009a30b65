/* A host tool: `allow_pair DEVICE GROUP GROUP` lets two groups reach each other, and saves that. */
#include <smpzone/bsg.h>
#include <smpzone/manager.h>

#include <stdio.h>
#include <stdlib.h>

static enum smpzone_status allow_pair(struct smpzone_client *client, unsigned a, unsigned b)
{
    static struct smpzone_snapshot before; /* large, so not on the stack */
    static struct smpzone_zoning wanted;
    static struct smpzone_zoning wanted_saved;
    struct smpzone_member member = {
        .client = client, .before = &before, .wanted = &wanted, .wanted_saved = &wanted_saved};
    /* Such as that the other expanders of its ZPSDS would be left with another table. */
    const struct smpzone_apply_options options = {.refuse_findings = true};
    enum smpzone_status status = smpzone_manager_read(client, SMPZONE_SETTING_ALL, &before);

    if (status != SMPZONE_OK) {
        return status;
    }
    wanted = before.current;
    wanted_saved = before.saved;
    if (smpzone_table_set_pair(&wanted.table, a, b, true) != SMPZONE_OK ||
        smpzone_table_set_pair(&wanted_saved.table, a, b, true) != SMPZONE_OK) {
        return SMPZONE_E_ARGUMENT;
    }
    return smpzone_manager_apply(&member, 1, &options);
}

static enum smpzone_status run(const char *path, unsigned a, unsigned b)
{
    struct smpzone_bsg_node node;
    struct smpzone_client client;
    enum smpzone_status status = smpzone_bsg_describe(path, &node);

    if (status != SMPZONE_OK || (status = smpzone_bsg_open(&node, &client)) != SMPZONE_OK) {
        return status;
    }
    status = smpzone_bsg_claim(&client);
    if (status == SMPZONE_OK) {
        status = allow_pair(&client, a, b);
    }
    smpzone_bsg_close(&client);
    return status;
}

/* What is not a group's number becomes one that the table refuses. */
static unsigned parse_group(const char *text)
{
    char *end = NULL;
    unsigned long group = strtoul(text, &end, 10);

    return *end == '\0' && group < SMPZONE_GROUPS_MAX ? (unsigned)group : SMPZONE_GROUPS_MAX;
}

int main(int argc, char **argv)
{
    if (argc != 4) {
        fprintf(stderr, "usage: allow_pair DEVICE GROUP GROUP\n");
        return 2;
    }
    enum smpzone_status status = run(argv[1], parse_group(argv[2]), parse_group(argv[3]));
    printf("%s\n", smpzone_status_string(status));
    return status != SMPZONE_OK;
}
