/* The commands. One that fails leaves its reason in `output`; main() closes the fabric. */
#ifndef TOOL_COMMANDS_COMMANDS_H
#define TOOL_COMMANDS_COMMANDS_H

#include "cli/options.h"
#include "cli/output.h"
#include "domain/device/fabric.h"

typedef enum exit_status command(const struct options *options, struct fabric *fabric,
                                 struct output *output);

command command_list, command_show;      /* show.c */
command command_plan, command_apply;     /* apply.c */
command command_enable, command_disable; /* switch.c */
command command_backup, command_restore; /* backup.c */
command command_export;                  /* export.c */
command command_password;                /* password.c */
command command_unlock;                  /* unlock.c */
command command_rescan;                  /* rescan.c */
command command_check;                   /* check.c */
command command_decode;                  /* decode.c */

#endif
