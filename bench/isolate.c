#include "bench/isolate.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum { HEADER = 64 }; /* holds the mapping's size */

const char *hst_ending_name(hst_ending ending) {
    static const char *const names[] = {"ok", "crashed", "too-slow", "exited"};
    return names[ending];
}

static void unmap(void *mapping) {
    munmap(mapping, *(size_t *)mapping);
}

void *hst_shared_memory(size_t size, hst_arena *arena, hst_error *error) {
    void *const mapping =
        mmap(NULL, HEADER + size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if ((intptr_t)mapping != -1) {
        *(size_t *)mapping = HEADER + size;
        if (hst_arena_own(arena, mapping, unmap) != NULL) {
            return (char *)mapping + HEADER;
        }
    }
    hst_error_memory(error);
    return NULL;
}

void hst_set_deadline(double seconds) {
    const struct itimerval timer = {{0, 0},
                                    {(time_t)seconds, (suseconds_t)(fmod(seconds, 1) * 1e6)}};
    setitimer(ITIMER_REAL, &timer, NULL);
}

static void enter_child(void) {
    static const int signals[] = {SIGINT, SIGALRM, SIGSEGV, SIGBUS, SIGFPE};
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    for (size_t i = 0; i < HST_LENGTH(signals); i++) {
        signal(signals[i], SIG_DFL);
    }
    const int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    close(nowhere);
}

bool hst_isolate(void (*work)(void *context), void *context, hst_ending *ending, hst_error *error) {
    hst_arena arena = {0};
    bool *const returned = hst_shared_memory(sizeof *returned, &arena, error);
    fflush(NULL);
    const pid_t child = returned != NULL ? fork() : -1;
    if (child == 0) {
        enter_child();
        work(context);
        *returned = true;
        _exit(0);
    }
    int status = 0;
    bool ok = child > 0;
    while (ok && waitpid(child, &status, 0) < 0) {
        ok = errno == EINTR;
    }
    if (ok) {
        *ending = *returned                     ? HST_RETURNED
                  : !WIFSIGNALED(status)        ? HST_EXITED
                  : WTERMSIG(status) == SIGALRM ? HST_TIMED_OUT
                                                : HST_CRASHED;
    } else {
        hst_error_errno(error, "cannot start a child process");
    }
    hst_arena_free(&arena);
    return ok;
}
