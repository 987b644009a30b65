/* What --help prints. */
#ifndef TOOL_CLI_USAGE_H
#define TOOL_CLI_USAGE_H

extern const char usage[];

#endif
