#include "domain/plan/sharing.h"

#include "common/phys.h"
#include "domain/survey/bays.h"

/* One port of a disk, in either survey. */
struct port {
    const struct survey *survey;
    const struct access *access;
    struct smpzone_place place;
    const struct placement *placement; /* of that survey, or NULL */
};

enum mismatch {
    MISMATCH_NONE,
    MISMATCH_OPEN,   /* the second port is open to all, and the first is not */
    MISMATCH_GROUP,  /* they are in different groups */
    MISMATCH_RIGHTS, /* their group has different permissions */
    MISMATCH_SERVERS /* they are zoned alike, but the hosts are cabled otherwise */
};

/* The disks that two expanders disagree on in one way. `ports` are those of the first disk. */
struct finding {
    enum mismatch mismatch;
    bool guessed;
    struct port ports[2];
    struct phy_list phys[2];
};

struct findings {
    struct finding *all;
    size_t count;
};

static const struct expander_info *expander_of(struct port port)
{
    return port.survey->expanders[port.place.member];
}

static const struct smpzone_zoning *zoning_of(struct port port)
{
    return &port.survey->wanted[port.place.member];
}

static uint8_t group_of(struct port port)
{
    return zoning_of(port)->phys[port.place.phy].zone_group;
}

static bool is_chosen(struct port port)
{
    return port.place.member < port.survey->chosen;
}

static bool is_reached(struct port port, size_t host)
{
    return access_reaches(&port.access->hosts[host], port.access->shown, port.place);
}

static bool is_in_domain_of(struct port port, const struct host_access *host)
{
    return port.survey->expanders[host->place.member]->domain == expander_of(port)->domain;
}

/* Nothing restricts it here, nor on the way from any host of its domain. */
static bool is_open(struct port port)
{
    bool open = !zoning_of(port)->enabled || group_of(port) == SMPZONE_GROUP_OPEN;

    for (size_t i = 0; open && i < port.access->count; i++) {
        open = is_reached(port, i) || !is_in_domain_of(port, &port.access->hosts[i]);
    }
    return open;
}

static bool reaches_by_address(struct port port, uint64_t address)
{
    for (size_t i = 0; i < port.access->count; i++) {
        if (port.access->hosts[i].address == address) {
            return is_reached(port, i);
        }
    }
    return false;
}

static bool hosts_are_within(struct port a, struct port b)
{
    for (size_t i = 0; i < a.access->count; i++) {
        if (is_reached(a, i) && !reaches_by_address(b, a.access->hosts[i].address)) {
            return false;
        }
    }
    return true;
}

static bool have_same_rights(struct port a, struct port b)
{
    for (unsigned group = SMPZONE_GROUP_FIRST_USER; group < SMPZONE_GROUPS_MAX; group++) {
        if (smpzone_table_allows(&zoning_of(a)->table, group, group_of(a)) !=
            smpzone_table_allows(&zoning_of(b)->table, group, group_of(b))) {
            return false;
        }
    }
    return true;
}

/* The class that the policy puts a host in by its address, or NULL. */
static const struct zone_class *class_of(struct port port, const struct host_access *host)
{
    if (port.placement == NULL || host->place.member >= port.survey->chosen) {
        return NULL;
    }
    const struct phy_classes *phys = &port.placement->phys[host->place.member];
    return phys->basis[host->place.phy] == BASIS_ATTACHED ? phys->of[host->place.phy] : NULL;
}

static bool is_own_port(struct port port, const struct host_access *host)
{
    return expander_of(port)->host_knowledge != HOST_UNKNOWN &&
           expander_of(port)->host_address == host->address;
}

/* Servers that a policy zones alike count as one. Without one, only this host's ports are known. */
static bool are_one_server(struct port a, const struct host_access *a_host, struct port b,
                           const struct host_access *b_host)
{
    if (class_of(a, a_host) != NULL && class_of(b, b_host) != NULL) {
        return class_of(a, a_host) == class_of(b, b_host);
    }
    return a_host->address == b_host->address || (is_own_port(a, a_host) && is_own_port(b, b_host));
}

/* Whether a server that has port `a` is cabled to port `b` too, and only others have that. */
static bool goes_to_others(struct port a, const struct host_access *server, struct port b)
{
    bool is_cabled = false;
    bool others_reach = false;

    for (size_t i = 0; i < b.access->count; i++) {
        const struct host_access *host = &b.access->hosts[i];

        if (!are_one_server(a, server, b, host)) {
            others_reach |= is_reached(b, i);
        } else if (is_reached(b, i)) {
            return false;
        } else {
            is_cabled |= is_in_domain_of(b, host);
        }
    }
    return is_cabled && others_reach;
}

static bool servers_differ(struct port a, struct port b)
{
    for (size_t i = 0; i < a.access->count; i++) {
        if (is_reached(a, i) && goes_to_others(a, &a.access->hosts[i], b)) {
            return true;
        }
    }
    return false;
}

/* An expander that is only read may number its zones otherwise, and give the same hosts access. */
static enum mismatch compare(struct port a, struct port b)
{
    if (is_open(a) || is_open(b)) {
        return is_open(a) != is_open(b) ? MISMATCH_OPEN : MISMATCH_NONE;
    }
    if (!zoning_of(a)->enabled || !zoning_of(b)->enabled ||
        (!is_chosen(b) && hosts_are_within(a, b) && hosts_are_within(b, a))) {
        return MISMATCH_NONE;
    }
    if (group_of(a) != group_of(b)) {
        return MISMATCH_GROUP;
    }
    if (!have_same_rights(a, b)) {
        return MISMATCH_RIGHTS;
    }
    return servers_differ(a, b) || servers_differ(b, a) ? MISMATCH_SERVERS : MISMATCH_NONE;
}

static bool is_like(const struct finding *a, const struct finding *b)
{
    bool alike = a->mismatch == b->mismatch && a->guessed == b->guessed;

    for (size_t i = 0; alike && i < 2; i++) {
        alike = expander_of(a->ports[i]) == expander_of(b->ports[i]) &&
                (a->mismatch == MISMATCH_OPEN || group_of(a->ports[i]) == group_of(b->ports[i]));
    }
    return alike;
}

/* The chosen expanders' disks are checked in order, and each pair of ports once. */
static bool was_checked(struct port port, struct port now)
{
    return is_chosen(port) &&
           (port.place.member != now.place.member ? port.place.member < now.place.member
                                                  : port.place.phy < now.place.phy);
}

static void note(struct findings *findings, struct port ours, struct port other, bool guessed)
{
    struct finding news = {
        .mismatch = compare(ours, other), .guessed = guessed, .ports = {ours, other}};
    size_t at = 0;

    if (news.mismatch == MISMATCH_NONE || was_checked(other, ours)) {
        return;
    }
    if (news.mismatch == MISMATCH_OPEN && is_open(ours)) {
        news.ports[0] = other;
        news.ports[1] = ours;
    }
    while (at < findings->count && !is_like(&findings->all[at], &news)) {
        at++;
    }
    if (at == findings->count) {
        findings->all =
            heap_grow(ours.survey->heap, findings->all, findings->count, sizeof *findings->all);
        findings->all[findings->count++] = news;
    }
    for (size_t i = 0; i < 2; i++) {
        struct phy_list *phys = &findings->all[at].phys[i];

        if (phys->count < SMPZONE_PHYS_MAX) {
            phys->phys[phys->count++] = news.ports[i].place.phy;
        }
    }
}

/* A guess counts only where nothing is known and there is no other guess. */
static void check_disk(struct findings *findings, struct port ours, const struct port sides[2])
{
    struct port guess = ours;
    size_t guesses = 0;
    bool known = false;

    for (size_t side = 0; side < 2 && sides[side].survey != NULL; side++) {
        for (struct port other = sides[side]; other.place.member < other.survey->count;
             other.place.member++) {
            bool cabled = other.survey == ours.survey &&
                          expander_of(other)->domain == expander_of(ours)->domain;
            enum pairing pairing = find_other_port(expander_of(ours), ours.place.phy,
                                                   expander_of(other), cabled, &other.place.phy);

            if (pairing == PAIRED_BY_PLACE) {
                guess = other;
                guesses++;
            } else if (pairing != PAIRED_NOT) {
                note(findings, ours, other, false);
                known = true;
            }
        }
    }
    if (!known && guesses == 1) {
        note(findings, ours, guess, true);
    }
}

static void describe_side(struct phrase *phrase, const struct finding *finding, size_t side)
{
    const struct phy_list *phys = &finding->phys[side];

    phrase_add(phrase, "phy%s %s of expander " ADDRESS_FORMAT, plural(phys->count),
               format_phys(phys).text, expander_of(finding->ports[side])->snapshot.sas_address);
}

static void describe_disks(struct phrase *phrase, const struct finding *finding)
{
    const struct port *port = &finding->ports[0];
    const struct phy_list *phys = &finding->phys[0];
    struct places places = {.heap = phrase->heap};

    for (size_t i = 0; i < phys->count; i++) {
        places_add(&places, port->place.member, phys->phys[i]);
    }
    if (expander_of(*port)->bays[port->place.phy].has_slot) {
        phrase_add(phrase, "the disk%s in ", plural(phys->count));
        describe_bays(phrase, &port->survey->overview, &places);
    } else if (phys->count == 1) {
        phrase_add(phrase, "the disk " ADDRESS_FORMAT,
                   survey_link(port->survey, port->place)->attached_sas_address);
    } else {
        phrase_add(phrase, "%zu disks", phys->count);
    }
    heap_release(places.all);
}

static void describe_zone(struct phrase *phrase, struct port port, const struct group_names *names)
{
    if (is_chosen(port)) {
        phrase_add(phrase, "%s", names->of[group_of(port)].text);
    } else {
        phrase_add(phrase, "group %u", group_of(port));
    }
}

static void report(const struct finding *finding, const struct group_names *names,
                   struct warnings *warnings)
{
    struct phrase text = {.heap = warnings->heap};

    phrase_add(&text, "%s", finding->mismatch == MISMATCH_OPEN ? "" : "the two ports of ");
    describe_disks(&text, finding);
    if (finding->mismatch == MISMATCH_OPEN) {
        phrase_add(&text, " stay%s open to every host through the other port: zoned on ",
                   finding->phys[0].count == 1 ? "s" : "");
        describe_side(&text, finding, 0);
        phrase_add(&text, ", but not on ");
        describe_side(&text, finding, 1);
    } else if (finding->mismatch == MISMATCH_SERVERS) {
        phrase_add(&text, " go to different servers, though ");
        describe_side(&text, finding, 0);
        phrase_add(&text, " and ");
        describe_side(&text, finding, 1);
        phrase_add(&text, " are zoned alike; check the hosts' cables");
    } else {
        phrase_add(&text, " go to %s: ",
                   finding->mismatch == MISMATCH_GROUP ? "different zones"
                                                       : "zones with different permissions");
        for (size_t side = 0; side < 2; side++) {
            describe_zone(&text, finding->ports[side], names);
            phrase_add(&text, " on ");
            describe_side(&text, finding, side);
            phrase_add(&text, "%s", side == 0 ? ", but " : "");
        }
    }
    warn_of_hazard(
        warnings, finding->mismatch == MISMATCH_OPEN ? HAZARD_OTHER_PORT_OPEN : HAZARD_PORTS_DIFFER,
        "%s%s%s", text.text,
        is_chosen(finding->ports[0]) && is_chosen(finding->ports[1])
            ? ""
            : "; --all takes both IO modules",
        finding->guessed
            ? "; the ports were paired by their places, for want of device names and slots"
            : "");
    heap_release(text.text);
}

static void review_ports(const struct survey *survey, const struct access *access,
                         const struct group_names *names, const struct placement *placement,
                         struct warnings *warnings)
{
    struct access access_elsewhere = {0};
    const struct port sides[2] = {{.survey = survey, .access = access, .placement = placement},
                                  {.survey = survey->elsewhere, .access = &access_elsewhere}};
    struct findings findings = {0};

    if (survey->elsewhere != NULL) {
        access_compute(survey->elsewhere, SMPZONE_MOMENT_BEFORE, &access_elsewhere);
    }
    for (size_t i = 0; i < access->target_count && access->targets[i].member < survey->chosen;
         i++) {
        check_disk(&findings, (struct port){survey, access, access->targets[i], placement}, sides);
    }
    for (size_t i = 0; i < findings.count; i++) {
        report(&findings.all[i], names, warnings);
    }
    heap_release(findings.all);
    access_free(&access_elsewhere);
}

static void review_sata(const struct survey *survey, const struct access *access,
                        struct warnings *warnings)
{
    struct places shared = {.heap = survey->heap};

    for (size_t i = 0; i < access->target_count; i++) {
        const struct port port = {survey, access, access->targets[i], NULL};
        size_t hosts = 0;

        for (size_t host = 0; host < access->count; host++) {
            hosts += is_reached(port, host);
        }
        if (hosts > 1 && is_sata_disk(survey_link(survey, port.place))) {
            places_add(&shared, port.place.member, port.place.phy);
        }
    }
    char *where = survey_name_bays(survey, &shared);

    if (where != NULL) {
        warn_of_hazard(warnings, HAZARD_SHARED_SATA,
                       "several hosts share the SATA disk%s at %s; SATA serves one host at a time "
                       "(its affiliation), so the others can lose access",
                       plural(shared.count), where);
    }
    heap_release(where);
}

void review_sharing(const struct survey *survey, const struct access *access,
                    const struct group_names *names, const struct placement *placement,
                    struct warnings *warnings)
{
    review_ports(survey, access, names, placement->policy != NULL ? placement : NULL, warnings);
    review_sata(survey, access, warnings);
}
