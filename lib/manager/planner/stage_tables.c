/* The permission table at each stage, a row at a time. */
#include "manager/planner/stages.h"

struct smpzone_recipe smpzone_recipe_for(const struct smpzone_view *view)
{
    const struct smpzone_member *member = smpzone_member_of(view);
    const struct smpzone_zoning *given = smpzone_view_given(view);
    const struct smpzone_position *position = smpzone_position_of(view->plan, view->member);
    bool is_new = view->stage >= smpzone_switch_stage(view);

    if (given != NULL) {
        return (struct smpzone_recipe){.view = view, .base = &given->table};
    }
    struct smpzone_recipe recipe = {
        .view = view, .base = is_new ? &member->wanted->table : &member->before->current.table};
    if (!smpzone_is_plain(view->classes) && view->stage < STAGE_FINAL &&
        (position->direct ? is_new && position->bridged : view->stage >= STAGE_CLASSES)) {
        recipe.with_classes = true;
        recipe.is_new = is_new;
        recipe.holds_back = is_new && view->stage < STAGE_GRANT && view->classes->holds_any;
    }
    return recipe;
}

static struct smpzone_place place_of(const struct smpzone_class *class_)
{
    return (struct smpzone_place){.member = class_->member, .phy = class_->phy};
}

static bool is_local(const struct smpzone_view *view, const struct smpzone_class *class_)
{
    return smpzone_position_of(view->plan, class_->member)->region ==
           smpzone_position_of(view->plan, view->member)->region;
}

/* Another region's classes can arrive only once the links have joined, with the new table. */
static const struct smpzone_class *class_of(const struct smpzone_recipe *recipe, unsigned number)
{
    const struct smpzone_view *view = recipe->view;
    const struct smpzone_class *class_ = smpzone_owner_of(view->classes, number);
    bool admits_others = recipe->is_new && smpzone_position_of(view->plan, view->member)->bridged;

    return class_ != NULL && (admits_others || is_local(view, class_)) ? class_ : NULL;
}

static bool old_table_allows(const struct smpzone_view *view, const struct smpzone_class *from,
                             unsigned source, const struct smpzone_class *to, unsigned destination)
{
    return smpzone_table_allows(&smpzone_member_of(view)->before->current.table,
                                from != NULL ? from->old_group : source,
                                to != NULL ? to->old_group : destination);
}

/* Connections run from hosts to disks, and so through a bridge either way. */
static unsigned distance_from_a_host(const struct smpzone_view *view,
                                     const struct smpzone_class *class_)
{
    if (class_->is_bridge) {
        return 1;
    }
    return smpzone_link_at(view->plan->members, place_of(class_))->attached_initiator != 0 ? 0 : 2;
}

/* End to end, through the boundaries between two regions. Taken one way, to keep the symmetry. */
static bool were_connected(const struct smpzone_view *view, const struct smpzone_class *a,
                           const struct smpzone_class *b)
{
    unsigned distance_a = distance_from_a_host(view, a);
    unsigned distance_b = distance_from_a_host(view, b);
    bool towards_a = distance_a != distance_b ? distance_a > distance_b : a > b;
    const struct smpzone_class *from = towards_a ? b : a;
    const struct smpzone_class *to = towards_a ? a : b;

    return smpzone_connects(view->plan, SMPZONE_MOMENT_BEFORE, place_of(from), to->member,
                            to->old_group);
}

/* With zoning disabled, management took the password. A bridge must not now hand it to everyone. */
static bool bridge_allows(const struct smpzone_view *view, const struct smpzone_class *bridge,
                          const struct smpzone_class *other, unsigned number)
{
    if (smpzone_is_a_right(number)) {
        return smpzone_had_right(view->plan, place_of(bridge), view->member, number);
    }
    return other != NULL && were_connected(view, bridge, other);
}

static bool was_allowed(const struct smpzone_view *view, const struct smpzone_class *from,
                        unsigned source, const struct smpzone_class *to, unsigned destination)
{
    if (from != NULL && to != NULL && !(is_local(view, from) && is_local(view, to))) {
        return were_connected(view, from, to);
    }
    return !smpzone_member_of(view)->before->current.enabled ||
           old_table_allows(view, from, source, to, destination);
}

/* Management is judged at one expander only, so it is never held back. */
static bool is_held(const struct smpzone_recipe *recipe, unsigned source, unsigned destination)
{
    const struct smpzone_group_set *held = &recipe->view->classes->held;

    return recipe->holds_back && source >= SMPZONE_GROUP_FIRST_USER &&
           destination >= SMPZONE_GROUP_FIRST_USER &&
           (smpzone_set_has(held, source) || smpzone_set_has(held, destination));
}

static bool entry(const struct smpzone_recipe *recipe, unsigned source, unsigned destination)
{
    const struct smpzone_view *view = recipe->view;
    const struct smpzone_class *from = class_of(recipe, source);
    const struct smpzone_class *to = class_of(recipe, destination);

    if (!recipe->is_new) {
        return old_table_allows(view, from, source, to, destination);
    }
    if (from != NULL && from->is_bridge) {
        return bridge_allows(view, from, to, destination);
    }
    if (to != NULL && to->is_bridge) {
        return bridge_allows(view, to, from, source);
    }
    return smpzone_table_allows(recipe->base, from != NULL ? from->new_group : source,
                                to != NULL ? to->new_group : destination) &&
           (!is_held(recipe, source, destination) ||
            was_allowed(view, from, source, to, destination));
}

void smpzone_recipe_row(const struct smpzone_recipe *recipe, unsigned source,
                        uint8_t row[ROW_SIZE_MAX])
{
    const struct smpzone_group_set *special = &recipe->view->classes->special;
    unsigned groups = recipe->base->groups;

    (void)smpzone_table_get_row(recipe->base, source, row, ROW_SIZE_MAX);
    if (!recipe->with_classes || !smpzone_group_is_configurable(source)) {
        return;
    }
    for (unsigned byte = 0; byte < SMPZONE_ROW_SIZE(groups); byte++) {
        unsigned columns = smpzone_set_has(special, source) ? 0xFFU : special->bits[byte];

        for (unsigned group = byte * 8U; columns != 0; group++, columns >>= 1) {
            if ((columns & 1U) != 0 && smpzone_group_is_configurable(group)) {
                smpzone_row_put(row, SMPZONE_ROW_SIZE(groups), group, entry(recipe, source, group));
            }
        }
    }
}

static bool is_same_recipe(const struct smpzone_recipe *a, const struct smpzone_recipe *b)
{
    return a->base == b->base && a->with_classes == b->with_classes && a->is_new == b->is_new &&
           a->holds_back == b->holds_back;
}

bool smpzone_row_differs(const struct smpzone_recipe *a, const struct smpzone_recipe *b,
                         unsigned source)
{
    uint8_t row_a[ROW_SIZE_MAX];
    uint8_t row_b[ROW_SIZE_MAX];

    if (is_same_recipe(a, b)) {
        return false;
    }
    smpzone_recipe_row(a, source, row_a);
    smpzone_recipe_row(b, source, row_b);
    return !smpzone_rows_agree(source, row_a, row_b, SMPZONE_ROW_SIZE(a->base->groups));
}

unsigned smpzone_view_changes(const struct smpzone_view *a, const struct smpzone_view *b)
{
    const struct smpzone_recipe recipe_a = smpzone_recipe_for(a);
    const struct smpzone_recipe recipe_b = smpzone_recipe_for(b);
    unsigned settings =
        smpzone_view_enabled(a) != smpzone_view_enabled(b) ? SMPZONE_SETTING_ENABLED : 0U;

    for (unsigned source = 0;
         !is_same_recipe(&recipe_a, &recipe_b) && source < recipe_a.base->groups; source++) {
        if (smpzone_row_differs(&recipe_a, &recipe_b, source)) {
            settings |= SMPZONE_SETTING_TABLE;
            break;
        }
    }
    FOR_EACH_PHY (a->plan, a->member, place) {
        if (smpzone_phy_differs(a, b, place.phy)) {
            return settings | SMPZONE_SETTING_PHYS;
        }
    }
    return settings;
}
