/* What the commands of smpzone share. */
#ifndef TOOL_TOOL_H
#define TOOL_TOOL_H

#include <smpzone/bsg.h>

#include "hexfile.h"

#include <json.h>

#define PROGRAM "smpzone"
#define NO_EXPANDERS                                                                             \
    "no SAS expanders found; note that the megaraid_sas, aacraid and hpsa drivers offer no SMP " \
    "through bsg"

#define ZONING_SETTINGS (SMPZONE_SETTING_ENABLED | SMPZONE_SETTING_TABLE | SMPZONE_SETTING_PHYS)

enum exit_status {
    EXIT_DONE,
    EXIT_FAILED,
    EXIT_USAGE,
    EXIT_CHANGES
};

struct options {
    char **operands; /* after the command and its POLICY */
    size_t operand_count;
    const char *policy;
    const char *permf;
    const char *pconf;
    const char *password_file;
    const char *new_password_file;
    const char *revision;
    bool save;
    bool yes;
    bool force;
    bool reset_links;
    bool changes; /* the command is one that may change an expander */
};

enum password_state {
    PASSWORD_UNKNOWN,
    PASSWORD_ZERO,
    PASSWORD_SET,
    PASSWORD_DISABLED
};

struct expander {
    struct smpzone_bsg_node node;
    struct smpzone_client client;
    struct smpzone_snapshot snapshot;
    enum password_state password;
};

/* One run of the program. */
struct tool {
    struct options options;
    json_object *json; /* the document for stdout under --json, else NULL */
    struct problem problem;

    struct smpzone_bsg_node *nodes; /* one for each expander on this machine */
    size_t node_count;
    /* The first `chosen` are the command's. The rest are cabled to them, and only read. */
    struct expander **expanders;
    struct smpzone_member *members; /* in the same order */
    size_t chosen;
    size_t count;

    struct policy *policy; /* or NULL */
    struct smpzone_zoning *wanted;
    struct smpzone_zoning *wanted_saved;
    struct smpzone_password password;
    bool password_given;
};

/* The commands. One that fails leaves a message in `problem`. */
typedef enum exit_status command(struct tool *tool);
command command_list, command_show;       /* show.c */
command command_plan;                     /* plan.c */
command command_apply, command_disable;   /* apply.c */
command command_export;                   /* export.c */
command command_password, command_unlock; /* admin.c */
command command_decode;                   /* decode.c */

#define give_up(tool, status, ...) \
    (problem_set(&(tool)->problem, NULL, 0, __VA_ARGS__), (enum exit_status)(status))

/* main.c: to stderr, and into the JSON document. */
void warn(struct tool *tool, const char *format, ...) PRINTF_LIKE(2, 3);

/* expanders.c */

enum exit_status expanders_find(struct tool *tool);
/* Opens those that the operands or the policy name, or else the only one. */
enum exit_status expanders_choose(struct tool *tool);
/* Reads the chosen, with these saved settings, and then their neighbours. Sets `members`. */
enum exit_status expanders_read(struct tool *tool, unsigned saved);
void expanders_close(struct tool *tool);

struct sentence {
    char text[400];
};

/* "expander ADDRESS (PATH): CAUSE", for an error of the last call or of a transaction. */
struct sentence explain(const struct expander *expander, enum smpzone_status status);
struct sentence explain_report(const struct expander *expander,
                               const struct smpzone_report *report);

enum password_state read_password_state(struct expander *expander);
void warn_of_zero_password(struct tool *tool, const struct expander *expander);

/* names.c */

struct name {
    char text[96];
};

/* Text from a device, with all but printable ASCII as \xNN. */
struct name device_text(const char *bytes, size_t size);
const char *device_kind(const struct smpzone_phy_link *link);
bool is_host(const struct smpzone_phy_link *link);
bool is_target(const struct smpzone_phy_link *link);
/* What to call each group: the policy's name for it, or else one made from its members. */
struct group_names {
    struct name of[SMPZONE_GROUPS_MAX];
};
void name_groups(const struct tool *tool, enum smpzone_moment moment, struct group_names *names);
/* Like "disks (group 9), persistent". */
struct sentence describe_info(const struct group_names *names, const struct smpzone_phy_info *info);

/* access.c */

struct host {
    uint64_t address;
    struct smpzone_place place;     /* its first phy */
    struct smpzone_reach *reach[2]; /* by moment, and then by member; over all of its ports */
};

struct access {
    enum smpzone_moment shown; /* that the grid and the JSON go by */
    struct host *hosts;
    size_t count;
    struct smpzone_place *targets; /* the first phy of each disk and enclosure */
    size_t target_count;
};

void access_compute(const struct tool *tool, enum smpzone_moment shown, struct access *access);
void access_free(struct access *access);
void access_print_grid(FILE *out, const struct tool *tool, const struct access *access,
                       const char *title);
void access_print_changes(FILE *out, const struct tool *tool, const struct access *access);
void access_to_json(const struct tool *tool, const struct access *access, bool with_changes);

/* plan.c */

struct plan {
    struct access access;
    bool changes; /* some value differs, or some link needs a reset */
    bool needs_resets;
    const struct expander *loses_rights; /* the first that this host could no longer manage */
    const struct expander *cut_off;      /* and the first that it could not even reach to unlock */
};

/* Reads the inputs and the expanders, and sets the members' wanted values. */
enum exit_status plan_prepare(struct tool *tool);
/* Works out what the members' wanted values would change. Free `access` afterwards. */
void plan_assess(const struct tool *tool, struct plan *plan);
/* The phys of a chosen member whose links need a reset. */
void plan_resets(const struct tool *tool, size_t member, struct phy_list *phys);
/* False unless every chosen expander can save these settings. */
bool check_savable(struct tool *tool, unsigned settings);

/* warnings.c */

/* Of what is wrong with the chosen expanders now, and with their ports unless those will change. */
void warn_of_state(struct tool *tool, bool with_ports);
void plan_warn(struct tool *tool, const struct plan *plan);
/* Of what would make `apply` refuse. */
void warn_of_obstacles(struct tool *tool, const struct plan *plan);

/* plan_report.c */

void plan_print(FILE *out, const struct tool *tool, const struct plan *plan);
void plan_to_json(const struct tool *tool, const struct plan *plan);

/* input.c */

bool confirm(const char *question);
bool can_prompt(void);
bool prompt_password(const char *prompt, struct smpzone_password *password,
                     struct problem *problem);
bool read_password_file(const char *path, struct smpzone_password *password,
                        struct problem *problem);
/* Reads `policy` from its file, if the options name one. */
bool load_policy(struct tool *tool);
/* Sets `password` from --password-file, if that was given. */
bool load_password(struct tool *tool);

/* frame_json.c. A function that the codec does not know is named by its code, and is no error. */
enum smpzone_status put_frame(json_object *object, enum smpzone_revision revision,
                              const uint8_t *frame, size_t length);

/* json.c. With a NULL key, these append to an array. */

json_object *put(json_object *parent, const char *key, json_object *value);
json_object *put_object(json_object *parent, const char *key);
json_object *put_array(json_object *parent, const char *key);
void put_text(json_object *parent, const char *key, const char *text);
void put_number(json_object *parent, const char *key, uint64_t number);
void put_flag(json_object *parent, const char *key, bool flag);
void put_address(json_object *parent, const char *key, uint64_t address);
void put_info(json_object *parent, const struct smpzone_phy_info *info);
/* A new array in the document under --json, else NULL. */
json_object *array_if_json(const struct tool *tool, const char *key);
/* Appends an object that says which expander this is. */
json_object *put_expander(json_object *array, const struct smpzone_bsg_node *node);

#endif
