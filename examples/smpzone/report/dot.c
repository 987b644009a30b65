#include "report/dot.h"

#include "common/phys.h"

#include <stdlib.h>
#include <string.h>

/* Light enough for black text. Zones take them in the order of their groups. */
static const char *const fills[] = {"#a6cee3", "#fdbf6f", "#b2df8a", "#fb9a99",
                                    "#cab2d6", "#ffff99", "#8dd3c7", "#fccde5",
                                    "#d9c4a0", "#bebada", "#ccebc5", "#ffd8b1"};

static const char *fill_at(const struct smpzone_overview *view, struct smpzone_place place)
{
    unsigned group = group_at(view, place);

    if (!is_zoned(view, place) || group == SMPZONE_GROUP_OPEN) {
        return "#ffffff";
    }
    return group < SMPZONE_GROUP_FIRST_USER
               ? "#d9d9d9"
               : fills[(group - SMPZONE_GROUP_FIRST_USER) % LENGTH_OF(fills)];
}

/* A quoted string, from a phrase whose lines end with newlines. It empties the phrase. */
static void put_label(FILE *out, struct phrase *label)
{
    fputs("label=\"", out);
    for (size_t i = 0; i < label->length; i++) {
        char byte = label->text[i];

        if (byte == '\n' || byte == '"' || byte == '\\') {
            fputc('\\', out);
        }
        fputc(byte == '\n' ? 'n' : byte, out);
        fputs(byte == '&' ? "amp;" : "", out);
    }
    fputc('"', out);
    free(label->text);
    *label = (struct phrase){0};
}

static void put_node(FILE *out, const char *prefix, uint64_t id, struct phrase *label,
                     const char *attributes, const char *fill)
{
    fprintf(out, "  %s%" PRIx64 " [", prefix, id);
    put_label(out, label);
    fprintf(out, ", %s, fillcolor=\"%s\"];\n", attributes, fill);
}

static void put_hosts(FILE *out, const struct smpzone_overview *view)
{
    for (size_t i = 0; i < view->host_count; i++) {
        const struct smpzone_overview_host *host = &view->hosts[i];
        struct phrase label = {0};

        phrase_add(&label, "%s%s\n" ADDRESS_FORMAT,
                   is_zoned(view, host->place) ? zone_at(view, host->place) : "host",
                   is_ours(view, host->address) ? " (this host)" : "", host->address);
        put_node(out, "a", host->address, &label, "style=\"filled,rounded\"",
                 fill_at(view, host->place));
    }
}

static void put_expanders(FILE *out, const struct smpzone_overview *view)
{
    struct phrase label = {0};

    for (size_t i = 0; i < view->count; i++) {
        const struct smpzone_overview_expander *expander = &view->expanders[i];

        phrase_add(&label, "%s\n" ADDRESS_FORMAT "%s",
                   device_text(expander->node->product, sizeof expander->node->product).text,
                   expander->before->sas_address,
                   expander->before->current.enabled ? "" : "\nzoning disabled");
        put_node(out, "a", expander->before->sas_address, &label, "shape=box3d", "#f2f2f2");
    }
    for (size_t i = 0; i < view->unseen_count; i++) {
        uint64_t address = link_at(view, view->unseen[i])->attached_sas_address;

        phrase_add(&label, "cannot be read\n" ADDRESS_FORMAT, address);
        put_node(out, "a", address, &label, "style=\"filled,dashed\"",
                 fill_at(view, view->unseen[i]));
    }
}

static bool find_far_end(const struct smpzone_overview *view, struct smpzone_place at,
                         struct smpzone_place *far)
{
    const struct smpzone_phy_link *link = link_at(view, at);

    for (*far = (struct smpzone_place){.phy = link->attached_phy_identifier};
         far->member < view->count; far->member++) {
        const struct smpzone_snapshot *other = view->expanders[far->member].before;

        if (far->member != at.member && other->sas_address == link->attached_sas_address) {
            return far->phy < other->general.number_of_phys;
        }
    }
    return false;
}

/* From the hosts down. A link between two that were read is drawn once, from the upper one. */
static void put_cables(FILE *out, const struct smpzone_overview *view, size_t member)
{
    const struct smpzone_snapshot *snapshot = view->expanders[member].before;
    struct phy_list port;

    for (struct smpzone_place at = {.member = member}; at.phy < snapshot->general.number_of_phys;
         at.phy++) {
        const struct smpzone_phy_link *link = &snapshot->links[at.phy];
        bool upward = is_host(link) || link->routing_attribute == SMPZONE_ROUTING_SUBTRACTIVE;
        struct smpzone_place far;

        find_port(snapshot, at.phy, &port);
        if (port.phys[0] != at.phy || (!is_host(link) && !is_expander(link))) {
            continue;
        }
        if (find_far_end(view, at, &far) &&
            (upward != (link_at(view, far)->routing_attribute == SMPZONE_ROUTING_SUBTRACTIVE)
                 ? upward
                 : far.member < member)) {
            continue;
        }
        fprintf(out, "  a%" PRIx64 " -- a%" PRIx64 " [label=\" %s \"%s];\n",
                upward ? link->attached_sas_address : snapshot->sas_address,
                upward ? snapshot->sas_address : link->attached_sas_address,
                format_phys(&port).text, link->inside_zpsds ? ", penwidth=3" : "");
    }
}

/* Disks go without saying. */
static const char *box_kind(const struct smpzone_overview *view, struct smpzone_place place)
{
    if (is_disk_at(view, place)) {
        return "";
    }
    return is_disk(link_at(view, place)) ? kind_at(view, place) : "enclosure";
}

/* Devices are drawn as one if they are of one zone and kind, and in one enclosure or on one
 * expander. */
static bool share_a_box(const struct smpzone_overview *view, struct smpzone_place a,
                        struct smpzone_place b)
{
    const struct smpzone_overview_expander *one = &view->expanders[a.member];
    const struct smpzone_overview_expander *other = &view->expanders[b.member];
    bool in_bays = one->bays[a.phy].has_slot && other->bays[b.phy].has_slot;

    return zone_at(view, a) == zone_at(view, b) &&
           strcmp(box_kind(view, a), box_kind(view, b)) == 0 &&
           (in_bays ? one->enclosure == other->enclosure
                    : one == other && one->bays[a.phy].has_slot == one->bays[b.phy].has_slot);
}

/* Each zone of hosts is named once. */
static void describe_visitors(struct phrase *label, const struct smpzone_overview *view,
                              const struct places *places)
{
    bool named[SMPZONE_GROUPS_MAX] = {false};
    struct phrase names = {0};

    for (size_t at = 0; at < view->host_count; at++) {
        const struct smpzone_overview_host *host = &view->hosts[at];
        bool zoned = is_zoned(view, host->place);
        bool visits = false;

        for (size_t i = 0; i < places->count; i++) {
            visits |= reaches(host, SMPZONE_MOMENT_AFTER, places->all[i]);
        }
        if (visits && !(zoned && named[group_at(view, host->place)])) {
            phrase_part(&names, zoned ? ", " : ",\n");
            phrase_add(&names, "%s",
                       zoned ? zone_at(view, host->place) : format_address(host->address).text);
            named[group_at(view, host->place)] |= zoned;
        }
    }
    phrase_add(label, "\nfor %s", names.length != 0 ? names.text : "no host");
    free(names.text);
}

/* Like "bays 0-5", or "phys 0-5": the cable says whose. */
static void describe_numbers(struct phrase *label, const struct smpzone_overview *view,
                             const struct places *places)
{
    const struct smpzone_place first = places->all[0];
    struct phy_list phys = {0};

    if (view->expanders[first.member].bays[first.phy].has_slot) {
        describe_bays(label, view, places);
        return;
    }
    for (; phys.count < places->count; phys.count++) {
        phys.phys[phys.count] = places->all[phys.count].phy;
    }
    phrase_add(label, "phy%s %s", plural(phys.count), format_phys(&phys).text);
}

static void put_box(FILE *out, const struct smpzone_overview *view, size_t id,
                    const struct places *places)
{
    const char *kind = box_kind(view, places->all[0]);
    bool disks = kind[0] == '\0';
    struct phrase label = {0};

    phrase_add(&label, "%s\n%s%s", zone_at(view, places->all[0]), kind, disks ? "" : ", ");
    describe_numbers(&label, view, places);
    describe_visitors(&label, view, places);
    put_node(out, "d", id, &label, disks ? "shape=cylinder" : "shape=box",
             fill_at(view, places->all[0]));
    for (size_t i = 0; i < places->count; i++) {
        if (i == 0 || places->all[i].member != places->all[i - 1].member) {
            fprintf(out, "  a%" PRIx64 " -- d%zx;\n",
                    view->expanders[places->all[i].member].before->sas_address, id);
        }
    }
}

static void put_targets(FILE *out, const struct smpzone_overview *view)
{
    bool *taken = allocate(view->target_count, sizeof *taken);

    for (size_t first = 0; first < view->target_count; first++) {
        struct places places = {0};

        for (size_t i = first; !taken[first] && i < view->target_count; i++) {
            if (share_a_box(view, view->targets[i], view->targets[first])) {
                places_add(&places, view->targets[i].member, view->targets[i].phy);
                taken[i] = i != first;
            }
        }
        if (places.count != 0) {
            put_box(out, view, first, &places);
        }
        free(places.all);
    }
    free(taken);
}

void print_dot(FILE *out, const struct smpzone_overview *view)
{
    fputs("graph zoning {\n"
          "  graph [bgcolor=white, nodesep=0.3, ranksep=0.5, pad=0.15];\n"
          "  node [shape=box, style=filled, fontname=\"Helvetica\", fontsize=11, "
          "margin=\"0.15,0.08\"];\n"
          "  edge [color=\"#666666\", fontname=\"Helvetica\", fontsize=9];\n",
          out);
    put_hosts(out, view);
    put_expanders(out, view);
    for (size_t i = 0; i < view->count; i++) {
        put_cables(out, view, i);
    }
    put_targets(out, view);
    fputs("}\n", out);
}
