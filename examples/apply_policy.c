/*
 * apply_policy POLICY: gives every expander of this host the zoning of a policy, and asks nothing.
 * The change is saved, links are reset where they must be, and any hazard refuses it.
 *
 *     cc apply_policy.c $(pkg-config --cflags --libs smpzone-domain) -o apply_policy
 */
#include <smpzone/domain.h>

#include <stdio.h>

static void print_warnings(const struct smpzone_domain *domain)
{
    const struct smpzone_warning *warning = NULL;

    for (size_t i = 0; (warning = smpzone_domain_warning(domain, i)) != NULL; i++) {
        fprintf(stderr, "apply_policy: warning: %s\n", warning->message);
    }
}

static enum smpzone_status apply(struct smpzone_domain *domain, const char *path)
{
    struct smpzone_policy *policy = NULL;
    struct smpzone_change *change = NULL;
    enum smpzone_status status = smpzone_policy_read(domain, path, NULL, 0, &policy);

    if (status == SMPZONE_OK) {
        status = smpzone_change_new(domain, policy, &change);
    }
    if (status == SMPZONE_OK) {
        status = smpzone_change_run(change);
    }
    smpzone_change_free(change);
    smpzone_policy_free(policy);
    return status;
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: apply_policy POLICY\n", stderr);
        return 1;
    }
    struct smpzone_domain *domain = smpzone_domain_new(NULL);
    if (domain == NULL) {
        fputs("apply_policy: out of memory\n", stderr);
        return 1;
    }
    enum smpzone_status status = apply(domain, argv[1]);
    print_warnings(domain);
    if (status != SMPZONE_OK) {
        fprintf(stderr, "apply_policy: %s\n", smpzone_domain_error(domain));
    }
    smpzone_domain_free(domain);
    return status == SMPZONE_OK ? 0 : 1;
}
