/** @file
 * libsmpzone-domain: whole domains, policies, hazards and backups, for host tools on Linux.
 *
 * Make a domain, read a policy, make a change of it, and run that. With nothing more said, a change
 * covers every expander of this host, is saved, resets links where it must, and refuses every
 * hazard. Less takes a call.
 *
 * The library never prints, prompts, exits or handles a signal. A call that returns a status leaves
 * its results in the domain: smpzone_domain_error(), smpzone_domain_warning(),
 * smpzone_domain_json(), and whatever it returns a pointer to. They last until the next such call,
 * which may take them as arguments. A callback may ask for the results so far, which last until it
 * returns. It may make no other call on the domain, and must return: no longjmp() and no exception.
 * A domain and its changes are for one thread at a time.
 *
 * Such a call returns #SMPZONE_OK, #SMPZONE_E_INPUT, #SMPZONE_E_FAILED or #SMPZONE_E_NO_MEMORY,
 * unless it says otherwise. Messages give advice by the options of `smpzone`, which are named here
 * beside their equivalents.
 */
#ifndef SMPZONE_DOMAIN_H
#define SMPZONE_DOMAIN_H

#include <smpzone/overview.h>

#ifdef __cplusplus
extern "C" {
#endif

/** This host's expanders, and how to reach them. */
struct smpzone_domain;
/** Wanted zoning: a policy, a backup, or smp_utils' files. */
struct smpzone_policy;
/** A change of a domain's zoning, and what it may do. */
struct smpzone_change;

/** What the library is doing. */
struct smpzone_progress {
    const char *doing; /**< Such as "Reading": words that "expander ADDRESS" can follow. */
    uint64_t expander; /**< Its SAS address. */
    bool begins_step;  /**< A step of a transaction begins. Otherwise a frame or a wait follows. */
    uint8_t step;      /**< That #smpzone_step. */
    uint8_t reserved[14]; /**< Zero. */
};

/** What is to be confirmed. */
enum smpzone_question {
    SMPZONE_QUESTION_CHANGE = 0, /**< The plan that was last shown. */
    SMPZONE_QUESTION_WAY = 1     /**< The way that was last announced. */
};

/** Which password is to be typed. */
enum smpzone_prompt {
    SMPZONE_PROMPT_PRESENT = 0,  /**< The one that an expander has. */
    SMPZONE_PROMPT_NEW = 1,      /**< The one that it is to have. */
    SMPZONE_PROMPT_NEW_AGAIN = 2 /**< The same once more. */
};

/** How the library talks to its user. Any may be NULL. */
struct smpzone_domain_callbacks {
    /**
     * Called often. Returning false cancels a change, but a transaction that has begun to activate
     * goes on to its end, as with smpzone_apply_options::progress, and may still succeed. A way
     * that was opened for a change that is not made is closed again.
     */
    bool (*progress)(void *context, const struct smpzone_progress *progress);
    /**
     * A running change is about to open a way, for this host alone, to an expander that zoning
     * hides. `hidden` says which. From here on the change should be cancelled, and not killed.
     */
    void (*opening)(void *context, const char *hidden);
    /**
     * A running change has its plan and its warnings, and has yet to refuse any hazard. It is
     * called again if the plan has to be checked again. `overview` lasts until it returns.
     */
    void (*planned)(void *context, const struct smpzone_overview *overview);
    /** Called after those two, unless there is nothing new to agree to. False cancels. */
    bool (*confirm)(void *context, enum smpzone_question question);
    /**
     * Gets a line of text, as a password file would have it. False if there is none. The present
     * password is asked for once, if none was given and ZERO is refused.
     */
    bool (*ask_password)(void *context, enum smpzone_prompt prompt, char *line, size_t size);
    /** Gets each line of a trace, without its newline and without passwords (`--trace`). */
    void (*trace)(void *context, const char *line);
    /** Why one of the caller's own clients has lost its last frame, or NULL if it cannot say. */
    const char *(*explain_loss)(void *context, const struct smpzone_client *client);
    /** NULL. */
    void (*reserved[9])(void);
};

/** Which expanders a call means, unless smpzone_domain_choose() has named some. */
enum smpzone_scope {
    /** All that can zone. One that a policy or a backup names must be among them. */
    SMPZONE_SCOPE_WHOLE = 0,
    /** The same, but a backup may name some that are not there (`--all`). */
    SMPZONE_SCOPE_PRESENT = 1,
    /** Those that the policy or the backup names, or else the only one. */
    SMPZONE_SCOPE_NAMED = 2
};

/** How a domain is set up. All zero is the usual way. */
struct smpzone_domain_options {
    const struct smpzone_domain_callbacks *callbacks; /**< They are copied. May be NULL. */
    void *context;                                    /**< Passed to them. */
    uint16_t max_frame; /**< As smpzone_client::max_frame, for every expander (`--max-frame`). */
    uint8_t revision;   /**< Their #smpzone_revision (`--revision`). */
    uint8_t scope;      /**< An #smpzone_scope. */
    /** The JSON leaves out states and plans, which are large. Overviews have them all the same. */
    bool brief_json;
    uint8_t reserved[43]; /**< Zero. */
};

/** @name Setting a domain up
 * None of these sends a frame.
 * @{ */

/**
 * Makes a domain with these @p options, which may be NULL. NULL if there is no memory. If an option
 * is invalid or a reserved one is set, every call on the domain gives #SMPZONE_E_INPUT.
 */
struct smpzone_domain *smpzone_domain_new(const struct smpzone_domain_options *options);

/** Frees @p domain, which may be NULL, and wipes its passwords. */
void smpzone_domain_free(struct smpzone_domain *domain);

/**
 * Makes @p domain use the caller's @p client, which messages call @p name (`--via`). Add one for
 * each expander, hidden ones too; bsg and this host's disks are then not looked at. The client must
 * outlive the domain. If its expander's address is 0, the expander is asked for it. It is spoken to
 * in the domain's revision, so its own must be that or 0.
 */
enum smpzone_status smpzone_domain_add_client(struct smpzone_domain *domain,
                                              const struct smpzone_client *client,
                                              const char *name);

/** Adds a @p device to those that calls on @p domain mean: a bsg node, or a SAS address as text. */
enum smpzone_status smpzone_domain_choose(struct smpzone_domain *domain, const char *device);

/** Tells @p domain the @p address of a port of this host, if its driver is wrong. */
enum smpzone_status smpzone_domain_add_host_address(struct smpzone_domain *domain,
                                                    uint64_t address);

/** Makes @p domain read the address @p from as @p to, in files from now on (`--map`). */
enum smpzone_status smpzone_domain_map_address(struct smpzone_domain *domain, uint64_t from,
                                               uint64_t to);

/**
 * Gives @p domain the expanders' present @p password. ZERO is tried wherever that is refused. NULL
 * wipes the one that it has.
 */
void smpzone_domain_set_password(struct smpzone_domain *domain,
                                 const struct smpzone_password *password);

/** The same for @p domain from the password file at @p path (`--password-file`). */
enum smpzone_status smpzone_domain_read_password(struct smpzone_domain *domain, const char *path);

/** @} */
/** @name The results of the last call
 * Their text may quote files and devices, so escape it for a terminal.
 * @{ */

/** Something to be told of. */
struct smpzone_warning {
    const char *message; /**< It ends with the hazard's name, if there is one. */
    /** The name of a hazard: a disk that would be exposed, shared unsafely or lost. Else NULL. */
    const char *hazard;
    bool accepted;        /**< It is a hazard that the change lets through. */
    uint8_t reserved[15]; /**< Zero. */
};

/** Why the last call on @p domain failed. Empty if it did not. */
const char *smpzone_domain_error(const struct smpzone_domain *domain);

/** Warning number @p index of @p domain, from 0. NULL past the last. */
const struct smpzone_warning *smpzone_domain_warning(const struct smpzone_domain *domain,
                                                     size_t index);

/**
 * All the results in @p domain, as the matching command gives them under `--json`. NULL if there is
 * no memory. The text lasts until this is called again, at most.
 */
const char *smpzone_domain_json(struct smpzone_domain *domain);

/** @} */
/** @name Reading
 * @{ */

/** Finds the expanders of @p domain. They are in smpzone_domain_json(). */
enum smpzone_status smpzone_domain_list(struct smpzone_domain *domain);

/**
 * Reads @p domain, and warns of what is wrong with it (`show`).
 * @param domain   The domain.
 * @param policy   Names the zones, and each difference from it is a warning. May be NULL.
 * @param overview Set to what was read. May be NULL.
 */
enum smpzone_status smpzone_domain_read(struct smpzone_domain *domain,
                                        const struct smpzone_policy *policy,
                                        const struct smpzone_overview **overview);

/** The ways to write zoning down. */
enum smpzone_export {
    SMPZONE_EXPORT_BACKUP = 0,      /**< The exact values, whatever they are. */
    SMPZONE_EXPORT_POLICY = 1,      /**< A policy, if one reads back as the present state. */
    SMPZONE_EXPORT_POLICY_JSON = 2, /**< The same policy in JSON. */
    SMPZONE_EXPORT_PORTABLE = 3,    /**< A policy by slots and devices, to outlast a module swap. */
    SMPZONE_EXPORT_PORTABLE_JSON = 4 /**< That one in JSON. */
};

/** Reads @p domain, and sets @p text to its zoning in this @p format. */
enum smpzone_status smpzone_domain_export(struct smpzone_domain *domain, enum smpzone_export format,
                                          const char **text);

/** Reads the one expander that @p domain means, as smp_utils' files @p permf and @p pconf. */
enum smpzone_status smpzone_domain_export_tables(struct smpzone_domain *domain, const char **permf,
                                                 const char **pconf);

/** @} */
/** @name Policies
 * A path of "-" is standard input. On an error, the policy is set to NULL.
 * @{ */

/**
 * Reads a policy.
 * @param domain Has the addresses to map, and gets the results.
 * @param name   The file's path; or with @p bytes, what messages call it.
 * @param bytes  The file's contents, or NULL to read it.
 * @param size   Of those.
 * @param policy Set to one for smpzone_policy_free().
 */
enum smpzone_status smpzone_policy_read(struct smpzone_domain *domain, const char *name,
                                        const void *bytes, size_t size,
                                        struct smpzone_policy **policy);

/** Reads a backup. @copydetails smpzone_policy_read */
enum smpzone_status smpzone_policy_read_backup(struct smpzone_domain *domain, const char *name,
                                               const void *bytes, size_t size,
                                               struct smpzone_policy **policy);

/**
 * Reads smp_utils' files at the paths @p permf and @p pconf, one of which may be NULL, into
 * @p policy. They are laid over the values that the expanders of @p domain have.
 */
enum smpzone_status smpzone_policy_read_tables(struct smpzone_domain *domain, const char *permf,
                                               const char *pconf, struct smpzone_policy **policy);

/** Frees @p policy, which may be NULL. */
void smpzone_policy_free(struct smpzone_policy *policy);

/** @} */
/** @name Changes
 * A change must not outlive its domain or its policy. On an error, it is set to NULL.
 * @{ */

/** Makes a @p change of @p domain to @p policy. */
enum smpzone_status smpzone_change_new(struct smpzone_domain *domain,
                                       const struct smpzone_policy *policy,
                                       struct smpzone_change **change);

/** Makes a @p change of @p domain that only sets whether zoning is @p enabled. */
enum smpzone_status smpzone_change_new_switch(struct smpzone_domain *domain, bool enabled,
                                              struct smpzone_change **change);

/** Frees @p change, which may be NULL. */
void smpzone_change_free(struct smpzone_change *change);

/** Departures from the safe way, as bits. */
enum smpzone_relaxation {
    SMPZONE_RELAX_UNSAVED = 1,     /**< Save nothing (no `--save`). */
    SMPZONE_RELAX_NO_RESETS = 2,   /**< Refuse rather than reset a link (no `--reset-links`). */
    SMPZONE_RELAX_OWN_RIGHTS = 4,  /**< This host may lose its management rights (`--force`). */
    SMPZONE_RELAX_ALL_HAZARDS = 8, /**< Accept every hazard (no `--strict`). */
    SMPZONE_RELAX_EXACT = 16 /**< Save a backup's saved values, not its current ones (`--exact`). */
};

/** Adds these @p relaxations to @p change: #smpzone_relaxation bits. */
enum smpzone_status smpzone_change_relax(struct smpzone_change *change, unsigned relaxations);

/** Lets @p change through in spite of the @p hazard of this name (`--accept`). */
enum smpzone_status smpzone_change_accept(struct smpzone_change *change, const char *hazard);

/**
 * Reads the domain and plans @p change, which changes nothing. Whatever would make
 * smpzone_change_run() refuse is a warning.
 * @param change   The change.
 * @param overview Set to the plan; or to NULL where an expander has to be brought in before there
 *                 can be one. May be NULL.
 */
enum smpzone_status smpzone_change_plan(struct smpzone_change *change,
                                        const struct smpzone_overview **overview);

/**
 * Reads the domain, brings in the expanders that zoning hides, plans @p change anew, and makes it.
 * What became of each expander is in smpzone_domain_json(), as `outcomes`.
 * @retval SMPZONE_E_UNSAFE    A guard or a hazard refused it, and nothing is changed.
 * @retval SMPZONE_E_CANCELLED A callback stopped it.
 * @retval SMPZONE_E_NO_MEMORY There are no `outcomes`, and the change may have been made. The error
 *                             says so if nothing was changed; running it again finishes it.
 */
enum smpzone_status smpzone_change_run(struct smpzone_change *change);

/** @} */
/** @name Upkeep
 * What became of each expander or disk is in smpzone_domain_json().
 * @{ */

/**
 * Reads the file at @p path as a @p password for smpzone_domain_change_password(), and warns in
 * @p domain if it may not be what was meant (`--new-password-file`).
 */
enum smpzone_status smpzone_domain_read_new_password(struct smpzone_domain *domain,
                                                     const char *path,
                                                     struct smpzone_password *password);

/**
 * Gives the expanders a new password. None gets it unless the present one of each is known. After
 * #SMPZONE_E_FAILED or #SMPZONE_E_NO_MEMORY some may have it, and the same call again finishes.
 * @param domain      The domain.
 * @param replacement The new password, or NULL to ask for it.
 * @param relaxations 0, or #SMPZONE_RELAX_UNSAVED.
 */
enum smpzone_status smpzone_domain_change_password(struct smpzone_domain *domain,
                                                   const struct smpzone_password *replacement,
                                                   unsigned relaxations);

/** Releases this host's stale locks in @p domain, and drops whatever they had staged. */
enum smpzone_status smpzone_domain_unlock(struct smpzone_domain *domain);

/**
 * Has the kernel delete the disks that zoning hides from this host, unless they are or may be in
 * use, read the partitions of the other idle ones again, and look for new ones. An idle multipath
 * map goes with its last paths. It covers every expander of the host, whichever @p domain means.
 */
enum smpzone_status smpzone_domain_rescan(struct smpzone_domain *domain);

/** @} */
/** @name Sending frames of one's own
 * Nothing guards these.
 * @{ */

/** Opens the expanders that @p domain means. With @p claim, as smpzone_bsg_claim(). */
enum smpzone_status smpzone_domain_open(struct smpzone_domain *domain, bool claim);

/**
 * After that: the client of expander number @p index of @p domain, from 0, or NULL past the last.
 * Sets @p node, which may be NULL, to its description. It is closed as the next call begins.
 */
struct smpzone_client *smpzone_domain_client(struct smpzone_domain *domain, size_t index,
                                             const struct smpzone_bsg_node **node);

/**
 * The password that @p domain would try at this @p attempt, from 0, or NULL past the last. It may
 * ask for one.
 */
const struct smpzone_password *smpzone_domain_password(struct smpzone_domain *domain,
                                                       size_t attempt);

/** @} */

#ifdef __cplusplus
}
#endif
#endif
