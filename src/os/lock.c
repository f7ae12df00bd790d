#include "os/lock.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* ---- Where the file system has no locks ----
 *
 * A process makes a claim, an empty file named .claim,PID,JOB,HOST, and then looks for others. Of
 * two that do so at once, at least one sees the other. No claim is ever made twice, so that of a
 * dead process can be removed without a race. JOB is for bench/slurm/job.sbatch, which can tell
 * that a job on another host has ended. */

static const char claim_prefix[] = ".claim,";

typedef struct claim {
    char name[NAME_MAX + 1];
} claim;

static claim own_claim(void) {
    char host[HOST_NAME_MAX + 1] = "";
    gethostname(host, sizeof host - 1);
    const char *const job = getenv("SLURM_JOB_ID");
    claim own;
    snprintf(own.name, sizeof own.name, "%s%ld,%lu,%s", claim_prefix, (long)getpid(),
             job != NULL ? strtoul(job, NULL, 10) : 0, host);
    return own;
}

static const char *host_of(const char *name) {
    return strrchr(name, ',') + 1;
}

static bool is_dead(const char *name, const claim *own) {
    const pid_t process = (pid_t)strtol(name + strlen(claim_prefix), NULL, 10);
    return strcmp(host_of(name), host_of(own->name)) == 0 && process > 0 && kill(process, 0) != 0 &&
           errno == ESRCH;
}

static bool has_no_other_claim(const char *folder, const claim *own, hst_error *error) {
    DIR *const entries = opendir(folder);
    if (entries == NULL) {
        return HST_FAIL_ERRNO(error, "cannot read the folder %s", folder);
    }
    bool ok = true;
    for (const struct dirent *entry; ok && (entry = readdir(entries)) != NULL;) {
        const char *const name = entry->d_name;
        if (strncmp(name, claim_prefix, strlen(claim_prefix)) != 0 ||
            strcmp(name, own->name) == 0) {
            continue;
        }
        if (is_dead(name, own)) {
            unlinkat(dirfd(entries), name, 0);
        } else {
            ok = HST_FAIL(error, HST_INVALID,
                          "another run, on %s, is writing to %s; if it has ended, remove the file "
                          "%s there",
                          host_of(name), folder, name);
        }
    }
    closedir(entries);
    return ok;
}

static void remove_file(void *path) {
    unlink(path);
}

/* Two that start together may both step back, so each tries again after a pause of its own. */
static bool make_claim(const char *folder, const claim *own, hst_arena *arena, hst_error *error) {
    enum { ATTEMPTS = 4, PAUSES = 31, NS_PER_PAUSE = 2000000 };
    char *const path = hst_arena_printf(arena, "%s/%s", folder, own->name);
    if (path == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    for (long attempt = 1; attempt <= ATTEMPTS; attempt++) {
        const int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
        if (file < 0) {
            return HST_FAIL_ERRNO(error, "cannot write to %s", folder);
        }
        close(file);
        if (has_no_other_claim(folder, own, error)) {
            return hst_arena_own(arena, path, remove_file) != NULL || HST_FAIL_MEMORY(error);
        }
        unlink(path);
        nanosleep(&(struct timespec){.tv_nsec = attempt * getpid() % PAUSES * NS_PER_PAUSE}, NULL);
    }
    return false;
}

/* ---- Where it has ---- */

typedef struct lock {
    const char *path;
    int file;
} lock;

static void unlock(void *held) {
    const lock *const self = held;
    unlink(self->path);
    close(self->file);
}

/* A record lock works on NFS, is not inherited by children, and ends with its process, however that
 * ends. The file must still be the one at the path: its last holder may just have removed it. */
bool hst_folder_lock(const char *folder, hst_arena *arena, hst_error *error) {
    lock *const self = hst_arena_alloc(arena, 1, sizeof *self);
    const char *const path = hst_arena_printf(arena, "%s/.lock", folder);
    if (self == NULL || path == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    *self =
        (lock){.path = path, .file = open(path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666)};
    if (self->file < 0) {
        return HST_FAIL_ERRNO(error, "cannot write to %s", folder);
    }
    const claim own = own_claim();
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    const bool locked = fcntl(self->file, F_SETLK, &whole) == 0;
    const bool has_locks = locked || errno == EAGAIN || errno == EACCES;
    struct stat status;
    bool ok = false;
    if (!has_locks) {
        ok = make_claim(folder, &own, arena, error);
    } else if (!locked || fstat(self->file, &status) != 0 || status.st_nlink == 0) {
        hst_error_set(error, HST_INVALID, "another run is writing to %s", folder);
    } else {
        ok = has_no_other_claim(folder, &own, error); /* from a host that has no locks */
    }
    if (!ok) {
        close(self->file);
        return false;
    }
    return hst_arena_own(arena, self, unlock) != NULL || HST_FAIL_MEMORY(error);
}
