/* Locks, and what has reached the disk. */
#include "bench/runner/journal.h"
#include "os/file.h"
#include "os/lock.h"
#include "tests/support/program.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

/* As on Lustre mounted noflock, for this test's process and its children. */
static void take_locks_away(void) {
    struct sock_filter steps[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_fcntl, 0, 3),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args[1])),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, F_SETLK, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | ENOSYS),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)};
    const struct sock_fprog filter = {.len = HST_LENGTH(steps), .filter = steps};
    ck_assert_int_eq(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0), 0);
    ck_assert_int_eq(prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter), 0);
    ck_assert(fcntl(STDERR_FILENO, F_SETLK, &(struct flock){.l_type = F_UNLCK}) != 0 &&
              errno == ENOSYS);
}

TEST(two_runs_are_kept_apart_on_a_file_system_without_locks) {
    take_locks_away();
    write_file("s.ini", "[model m]\n");
    hst_arena arena = {0};
    ck_assert(hst_folder_make("out", NULL) && hst_folder_lock("out", &arena, NULL));
    assert_refused(HAYSTAT("run", "s.ini", "-o", "out", "--shard", "0/2"), "another run");
    hst_arena_free(&arena);
    assert_status(HAYSTAT("run", "s.ini", "-o", "out", "--shard", "0/2"), 0);
    ck_assert_str_eq(SHELL("ls -A out").out, "details\nmanifest.json\nraw\n");
}

TEST(the_claim_of_a_killed_run_lapses_but_not_one_from_another_host) {
    take_locks_away();
    hst_arena arena = {0};
    const pid_t child = fork();
    if (child == 0) {
        hst_folder_lock(".", &arena, NULL);
        raise(SIGKILL);
    }
    waitpid(child, NULL, 0);
    assert_status(SHELL("ls .claim,*"), 0);
    ck_assert(hst_folder_lock(".", &arena, NULL));
    hst_arena_free(&arena);
    hst_error error;
    write_file(test_format(".claim,%d,0,far-away", (int)child), "");
    ck_assert(!hst_folder_lock(".", &arena, &error));
    assert_contains(error.message, "on far-away");
    hst_arena_free(&arena);
}

/* This program's fsync notes whether `awaited` existed when `watched`, its folder, was synced. */
static const char *watched, *awaited;
static bool synced;

int fsync(int fd) {
    struct stat given;
    struct stat folder;
    if (watched != NULL && fstat(fd, &given) == 0 && stat(watched, &folder) == 0 &&
        given.st_ino == folder.st_ino && access(awaited, F_OK) == 0) {
        synced = true;
    }
    return (int)syscall(SYS_fsync, fd);
}

static void watch(const char *folder, const char *entry) {
    watched = folder;
    awaited = entry;
    synced = false;
}

static json_t *encode_nothing(const void *record) {
    (void)record;
    return json_object();
}

TEST(a_folder_is_synced_after_it_gains_an_entry) {
    watch(".", "out");
    ck_assert(hst_folder_make("out/raw", NULL) && synced);
    watch("out", "out/table");
    ck_assert(hst_file_write("out/table", &(hst_buffer){0}, NULL) && synced);
    watch("out/raw", "out/raw/cells");
    hst_journal journal = {.experiment = &(hst_experiment){.encode = encode_nothing},
                           .path = "out/raw/cells"};
    const hst_keeper keeper = hst_journal_keeper(&journal);
    ck_assert(keeper.keep(keeper.context, 0, 0, NULL, NULL) && synced);
}
