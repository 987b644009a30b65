#include "domain/handle.h"

#include <stdlib.h>
#include <string.h>

static void drop_results(struct smpzone_domain *domain)
{
    heap_empty(&domain->work);
    fabric_start(&domain->fabric, &domain->work, &domain->wiring);
    domain->warnings = (struct warnings){.heap = &domain->work};
    domain->problem.text[0] = '\0';
    domain->json = NULL;
    domain->stays_open = false;
    domain->wiring.doing = "Reading";
    domain->wiring.is_cancelled = false;
}

static bool sets_reserved(const struct smpzone_domain_options *options)
{
    static const struct smpzone_domain_options usual;
    const struct smpzone_domain_callbacks *callbacks = options->callbacks;

    for (size_t i = 0; callbacks != NULL && i < LENGTH_OF(callbacks->reserved); i++) {
        if (callbacks->reserved[i] != NULL) {
            return true;
        }
    }
    return memcmp(options->reserved, usual.reserved, sizeof usual.reserved) != 0;
}

struct smpzone_domain *smpzone_domain_new(const struct smpzone_domain_options *options)
{
    struct smpzone_domain *domain = calloc(1, sizeof *domain);

    if (domain == NULL) {
        return NULL;
    }
    if (options != NULL && options->callbacks != NULL) {
        domain->wiring.callbacks = *options->callbacks;
    }
    if (options != NULL) {
        domain->wiring.context = options->context;
        domain->wiring.max_frame = options->max_frame;
        domain->wiring.revision = (enum smpzone_revision)options->revision;
        domain->scope = (enum smpzone_scope)options->scope;
        domain->brief_json = options->brief_json;
        domain->sets_reserved = sets_reserved(options);
    }
    domain->kept.escape = domain->work.escape = &domain->escape;
    domain->map.heap = &domain->kept;
    credentials_set(&domain->credentials, NULL, 0);
    drop_results(domain);
    return domain;
}

void smpzone_domain_free(struct smpzone_domain *domain)
{
    if (domain != NULL) {
        heap_empty(&domain->work);
        heap_empty(&domain->kept);
        explicit_bzero(domain, sizeof *domain);
        free(domain);
    }
}

enum smpzone_status domain_attempt(struct smpzone_domain *domain, task *work, void *argument)
{
    jmp_buf *outer = domain->escape;
    jmp_buf escape;

    if (setjmp(escape) != 0) {
        domain->escape = outer;
        return SMPZONE_E_NO_MEMORY;
    }
    domain->escape = &escape;
    enum smpzone_status status = work(domain, argument);
    domain->escape = outer;
    return status;
}

static bool check_options(struct smpzone_domain *domain)
{
    const struct wiring *wiring = &domain->wiring;

    if (domain->sets_reserved) {
        return fail_with(&domain->problem, "a reserved option or callback is set");
    }
    if (!smpzone_revision_is_supported(wiring->revision)) {
        return fail_with(&domain->problem, "%s", smpzone_status_string(SMPZONE_E_REVISION));
    }
    if (wiring->max_frame != 0 && wiring->max_frame < SMPZONE_CLIENT_FRAME_MIN) {
        return fail_with(&domain->problem, "max_frame is 0, or at least %u",
                         SMPZONE_CLIENT_FRAME_MIN);
    }
    return domain->scope <= SMPZONE_SCOPE_NAMED ||
           fail_with(&domain->problem, "there is no scope %u", domain->scope);
}

static void hang_up(const struct fabric *fabric)
{
    for (size_t i = 0; i < fabric->survey.count; i++) {
        connection_hang_up(fabric->connections[i]);
    }
}

/* The last call's results may be this one's arguments, so they are freed only when it is over. */
enum smpzone_status domain_call(struct smpzone_domain *domain, task *work, void *argument)
{
    struct heap last = {0};

    hang_up(&domain->fabric);
    heap_move(&last, &domain->work);
    drop_results(domain);
    enum smpzone_status status =
        check_options(domain) ? domain_attempt(domain, work, argument) : SMPZONE_E_INPUT;

    heap_empty(&last);
    if (status == SMPZONE_E_NO_MEMORY) {
        drop_results(domain);
        return give_up(&domain->problem, status, "%s", smpzone_status_string(status));
    }
    if (status == SMPZONE_OK) {
        domain->problem.text[0] = '\0';
    }
    if (!domain->stays_open) {
        hang_up(&domain->fabric);
    }
    return status;
}

json_object *results_of(struct smpzone_domain *domain)
{
    if (domain->json == NULL) {
        json_object *document = *new_document(&domain->work);

        put_array(document, "warnings");
        put_array(document, "hazards");
        domain->json = document;
    }
    return domain->json;
}
