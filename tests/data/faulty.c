/* A plug-in with the fault that -DFAULT names. */
#include <haystat_plugin.h>

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { NONE, WRONG, OVERREADS, WRITES, CRASHES, HANGS, EXITS };

static const uint8_t *wanted;
static size_t length;

static void *prepare(const uint8_t *pattern, size_t m) {
    wanted = pattern;
    length = m;
    return &length;
}

static size_t search(const void *state, const uint8_t *text, size_t n, haystat_report report,
                     void *context, haystat_counts *counts) {
    (void)state;
    volatile uint8_t *bytes = NULL;
    memcpy((void *)&bytes, &text, sizeof bytes);
    switch (length >= 8 ? FAULT : NONE) {
    case OVERREADS:
        (void)bytes[n];
        break;
    case WRITES:
        bytes[0] = bytes[0];
        break;
    case CRASHES:
        raise(SIGILL);
        break;
    case HANGS:
        pause();
        break;
    case EXITS:
        _exit(0);
    default:
        break;
    }
    size_t matches = 0;
    for (size_t i = 0; i + length <= n; i++) {
        HAYSTAT_COUNT(counts, windows);
        if (memcmp(text + i, wanted, FAULT == WRONG && length >= 8 ? length / 2 : length) == 0 &&
            ++matches && report != NULL && !report(context, i)) {
            break;
        }
    }
    return matches;
}

const haystat_plugin_interface haystat_plugin = {HAYSTAT_PLUGIN_VERSION, HAYSTAT_WINDOWS, prepare,
                                                 search, NULL};
