/* Child programs. They get an argument vector, never a shell line. */
#ifndef HST_OS_PROCESS_H
#define HST_OS_PROCESS_H

#include "base/buffer.h"

typedef struct hst_process {
    const char *const *argv; /* NULL-terminated; argv[0] is looked up on PATH */
    const char *input;       /* the file on standard input, or NULL for none */
    hst_buffer *output;      /* receives standard output; NULL discards it */
    hst_buffer *errors;      /* receives standard error; NULL discards it */
} hst_process;

/* Runs a program to its end. *status is its exit status, or 128 plus the signal that ended it.
 * Fails with HST_UNSUPPORTED where the program is not installed. */
bool hst_process_run(const hst_process *process, int *status, hst_error *error);

#endif
