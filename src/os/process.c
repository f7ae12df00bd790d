#include "os/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* Returns 0 or an error number. */
static int spawn(const hst_process *process, int output, int errors, pid_t *child) {
    posix_spawn_file_actions_t actions;
    int failure = posix_spawn_file_actions_init(&actions);
    if (failure != 0) {
        return failure;
    }
    const char *const input = process->input != NULL ? process->input : "/dev/null";
    if (posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, input, O_RDONLY, 0) != 0 ||
        posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO) != 0 ||
        posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO) != 0) {
        failure = ENOMEM;
    } else {
        /* POSIX promises not to write to the strings; its prototype only predates const. */
        char *const *argv = NULL;
        memcpy(&argv, &process->argv, sizeof argv);
        failure = posix_spawnp(child, process->argv[0], &actions, NULL, argv, environ);
    }
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

/* Reads both pipes to their ends, so that the child never waits on a full one. */
static void collect(int output, int errors, hst_buffer *const buffers[2]) {
    struct pollfd pipes[2] = {{output, POLLIN, 0}, {errors, POLLIN, 0}};
    while (pipes[0].fd >= 0 || pipes[1].fd >= 0) {
        if (poll(pipes, 2, -1) < 0) {
            continue;
        }
        for (size_t i = 0; i < 2; i++) {
            if (pipes[i].revents == 0) {
                continue;
            }
            char block[1 << 14];
            const ssize_t got = read(pipes[i].fd, block, sizeof block);
            if (got > 0 && buffers[i] != NULL) {
                hst_buffer_add(buffers[i], block, (size_t)got);
            } else if (got == 0 || (got < 0 && errno != EINTR)) {
                pipes[i].fd = -1;
            }
        }
    }
}

bool hst_process_run(const hst_process *process, int *status, hst_error *error) {
    int output[2] = {-1, -1};
    int errors[2] = {-1, -1};
    pid_t child = 0;
    const bool piped = pipe2(output, O_CLOEXEC) == 0 && pipe2(errors, O_CLOEXEC) == 0;
    const int failure = piped ? spawn(process, output[1], errors[1], &child) : errno;
    close(output[1]);
    close(errors[1]);
    if (failure == 0) {
        collect(output[0], errors[0], (hst_buffer *const[]){process->output, process->errors});
    }
    close(output[0]);
    close(errors[0]);
    if (failure == ENOENT) {
        return HST_FAIL(error, HST_UNSUPPORTED, "%s is not installed", process->argv[0]);
    }
    int ending = 0;
    errno = failure;
    while (failure != 0 || waitpid(child, &ending, 0) < 0) {
        if (failure != 0 || errno != EINTR) {
            return HST_FAIL_ERRNO(error, "cannot run %s", process->argv[0]);
        }
    }
    *status = WIFEXITED(ending) ? WEXITSTATUS(ending) : 128 + WTERMSIG(ending);
    return (process->output == NULL || hst_buffer_ok(process->output, error)) &&
           (process->errors == NULL || hst_buffer_ok(process->errors, error));
}
