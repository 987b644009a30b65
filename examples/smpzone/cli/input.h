/* What the user supplies: answers, passwords and the policy. */
#ifndef TOOL_CLI_INPUT_H
#define TOOL_CLI_INPUT_H

#include "domain/formats/password_file.h"
#include "domain/policy/policy.h"

bool confirm(const char *question);
bool can_prompt(void);
bool prompt_password(const char *prompt, struct smpzone_password *password,
                     struct problem *problem);
bool read_password_file(const char *path, struct password_readings *readings,
                        struct problem *problem);
/* Leaves `*policy` NULL if `path` is. */
bool read_policy_file(const char *path, struct policy **policy, struct problem *problem);

#endif
