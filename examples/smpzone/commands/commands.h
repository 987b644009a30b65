/* The commands. One that fails leaves its reason in the session's output. */
#ifndef TOOL_COMMANDS_COMMANDS_H
#define TOOL_COMMANDS_COMMANDS_H

#include "commands/session.h"

typedef enum exit_status command(struct session *session);

command command_list, command_show;                       /* show.c */
command command_plan, command_apply, command_restore;     /* change.c */
command command_enable, command_disable;                  /* change.c */
command command_backup, command_export;                   /* export.c */
command command_password, command_unlock, command_rescan; /* upkeep.c */
command command_check;                                    /* check.c */
command command_decode;                                   /* decode.c */

#endif
