/* Where the command itself lives, so that a moved or uninstalled copy finds its data. */
#ifndef NSD_CLI_COMMON_HOME_H
#define NSD_CLI_COMMON_HOME_H

#include "cli/common/text.h"

/* Takes argv[0], which must last. */
void home_remember(const char *command_name);

/* Sets `folder`, with a slash at its end and with links resolved. False if it is not known. */
bool home_find(text *folder);

#endif
