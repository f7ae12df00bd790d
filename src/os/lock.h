/* Keeping two processes from writing to one folder. */
#ifndef HST_OS_LOCK_H
#define HST_OS_LOCK_H

#include "base/arena.h"

/* Locks a folder until the arena is freed, or fails at once. It uses hidden files in the folder. */
bool hst_folder_lock(const char *folder, hst_arena *arena, hst_error *error);

#endif
