/* The commands, each with its flags and its help. */
#ifndef NSD_CLI_COMMANDS_COMMANDS_H
#define NSD_CLI_COMMANDS_COMMANDS_H

#include "cli/common/arguments.h"

extern const command integrate_command, gauss_command, path_command, table_command, merge_command,
    verify_command;

#endif
