#include "smpzone-sim/linux/flat.h"

#include "smpzone-sim/fabric/route.h"

#include "common/notation.h"

#define NODES "/sys/devices/" PROGRAM "/bsg/"

static void add_expander(struct testbed *testbed, size_t host, const struct expander *expander)
{
    g_autofree char *name = g_strdup_printf("expander-%zu:%zu", host, index_of(expander));
    g_autofree char *node = g_strconcat(NODES, name, NULL);
    g_autofree char *strings = g_strconcat("/sys/class/sas_expander/", name, NULL);
    g_autofree char *identity = g_strconcat("/sys/class/sas_device/", name, NULL);

    testbed_add_bsg_node(
        testbed, node,
        (struct role){.kind = ROLE_NODE, .host = host, .expander = index_of(expander)});
    testbed_write(testbed, strings, "vendor_id", VENDOR);
    testbed_write(testbed, strings, "product_id", PRODUCT);
    testbed_write(testbed, strings, "product_rev", PRODUCT_REVISION);
    testbed_write(testbed, identity, "sas_address", ADDRESS_FORMAT, expander->address);
}

static void add_host(struct testbed *testbed, const struct domain *domain, size_t host)
{
    g_autofree char *node = g_strdup_printf(NODES "sas_host%zu", host);

    testbed_add_bsg_node(testbed, node, (struct role){.kind = ROLE_HOST_NODE});
    for (unsigned phy = 0; phy < domain->hosts[host].phy_count; phy++) {
        g_autofree char *directory = g_strdup_printf("/sys/class/sas_phy/phy-%zu:%u", host, phy);

        testbed_write(testbed, directory, "sas_address", ADDRESS_FORMAT,
                      domain->hosts[host].address);
    }
    for (size_t i = 0; i < domain->expander_count; i++) {
        if (route_open(domain, host, i, SMPZONE_PHY_SELF, NULL) != OPEN_NO_DESTINATION) {
            add_expander(testbed, host, &domain->expanders[i]);
        }
    }
}

void flat_create(struct testbed *testbed, const struct domain *domain)
{
    for (size_t host = 0; host < domain->host_count; host++) {
        add_host(testbed, domain, host);
    }
}
