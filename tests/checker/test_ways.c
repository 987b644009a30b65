/* Whether the values of a way serve this host alone. */
#include "desk.h"

static const struct smpzone_place the_link = {.member = HEAD, .phy = DOWNLINK};

/* The link to the hidden expander is in group UNUSED, which this host is to reach. */
static void start_with_a_way(void)
{
    static struct smpzone_client client;

    start_apart(1);
    client.host_address = link_at(HEAD, HOST)->attached_sas_address;
    desk.members[HEAD].client = &client;
    plug_stranger(HEAD, DOWNLINK, UNUSED);
    allow(wanted(HEAD), HOSTS_A, UNUSED);
}

static void plug_another_host(void)
{
    plug_host(HEAD, SPARE, HOSTS_A);
    wanted(HEAD)->phys[SPARE].zone_group = HOSTS_A;
}

TEST(a_way_is_shared_by_another_host_on_the_member_of_its_link)
{
    start_with_a_way();
    assert_false(way_is_shared(the_link));
    plug_another_host();
    assert_true(way_is_shared(the_link));
}

TEST(a_virtual_phy_does_not_share_a_way)
{
    start_with_a_way();
    plug_another_host();
    link_at(HEAD, SPARE)->virtual_phy = true;
    assert_false(way_is_shared(the_link));
}

TEST(a_link_that_is_to_reach_its_own_group_does_not_share_its_way)
{
    start_with_a_way();
    allow(wanted(HEAD), UNUSED, UNUSED);
    assert_false(way_is_shared(the_link));
}
