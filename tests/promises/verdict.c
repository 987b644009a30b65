#include "verdict.h"

const char *kind_name(enum kind kind)
{
    static const char *const names[KINDS] = {"LEAK", "RIGHTS-GAINED", "LOSS", "RIGHTS-LOST"};

    return names[kind];
}

const char *trigger_name(enum trigger trigger)
{
    static const char *const names[TRIGGERS] = {"none", "link-reset", "restart"};

    return names[trigger];
}

struct bounds exactly(const struct reach *reach)
{
    return (struct bounds){.must = *reach, .may = *reach};
}

void widen(struct bounds *bounds, const struct reach *reach)
{
    for (unsigned host = 0; host < HOSTS_MAX; host++) {
        bounds->must.of[host] &= reach->of[host];
        bounds->may.of[host] |= reach->of[host];
    }
}

bool find_breach(const struct bounds *bounds, const struct reach *reach, enum kind kind,
                 struct breach *breach)
{
    bool is_gain = kind == KIND_LEAK || kind == KIND_RIGHTS_GAINED;
    bool is_of_rights = kind == KIND_RIGHTS_GAINED || kind == KIND_RIGHTS_LOST;

    for (unsigned host = 0; host < HOSTS_MAX; host++) {
        unsigned wrong = is_gain ? reach->of[host] & ~bounds->may.of[host]
                                 : bounds->must.of[host] & ~reach->of[host];

        for (unsigned i = 0; wrong >> i != 0; i++) {
            if ((wrong >> i & 1U) != 0 && (target_at(i).phy == RIGHTS) == is_of_rights) {
                *breach = (struct breach){host, target_at(i)};
                return true;
            }
        }
    }
    return false;
}
