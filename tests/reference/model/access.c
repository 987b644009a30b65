/* Who may reach what. */
#include "internal.h"

bool ref_is_inside(const struct ref_expander *x, unsigned phy)
{
    return phy < x->config.phys && x->state.links[phy].inside;
}

unsigned ref_group_of(const struct ref_expander *x, unsigned phy)
{
    if (phy == REF_SELF || ref_is_inside(x, phy)) {
        return GROUP_OPEN;
    }
    return phy < x->config.phys ? x->current.phys[phy].group : GROUP_NONE;
}

static unsigned source_group(const struct ref_expander *x, const struct ref_requester *who)
{
    return ref_is_inside(x, who->phy) ? who->claimed_group : ref_group_of(x, who->phy);
}

bool ref_allows(const struct ref_expander *x, unsigned source, unsigned destination)
{
    if (!x->current.enabled) {
        return true;
    }
    return source < x->config.groups && destination < x->config.groups &&
           x->current.zp[source][destination];
}

bool ref_has_access(const struct ref_expander *x, const struct ref_requester *who, unsigned group)
{
    return ref_allows(x, source_group(x, who), group);
}

/* Whether `who` has management rights without offering a password. */
bool ref_is_manager(const struct ref_expander *x, const struct ref_requester *who)
{
    return x->state.presence || (x->current.enabled && ref_has_access(x, who, GROUP_MANAGEMENT));
}

enum ref_verdict ref_connect(const struct ref_expander *x, const struct ref_requester *who,
                             unsigned group)
{
    if (ref_has_access(x, who, group)) {
        return REF_ACCEPT;
    }
    return x->state.lock.held ? REF_RETRY : REF_VIOLATION;
}

unsigned ref_forwarded_group(const struct ref_expander *x, const struct ref_requester *who,
                             unsigned out_phy)
{
    /* Open point: with zoning disabled, even a phy that is still inside passes on 0. */
    return x->current.enabled && ref_is_inside(x, out_phy) ? source_group(x, who) : 0;
}

bool ref_may_control_phy(const struct ref_expander *x, const struct ref_requester *who,
                         unsigned phy)
{
    const unsigned target = phy == REF_SELF ? GROUP_NONE : ref_group_of(x, phy);

    return ref_has_access(x, who, GROUP_MANAGEMENT) || ref_has_access(x, who, target);
}
