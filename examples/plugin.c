/* A matcher of your own: this one tries every window, from the right.
 *
 *     haystat verify --plugin plugin.c
 *     haystat bench --plugin plugin.c -a all */
#include <haystat_plugin.h>

#include <stdlib.h>

typedef struct prepared {
    const uint8_t *pattern;
    size_t m;
} prepared;

static void *prepare(const uint8_t *pattern, size_t m) {
    prepared *const self = malloc(sizeof *self);
    if (self != NULL) {
        *self = (prepared){pattern, m};
    }
    return self;
}

static size_t search(const void *state, const uint8_t *text, size_t n, haystat_report report,
                     void *context, haystat_counts *counts) {
    const prepared *const self = state;
    size_t matches = 0;
    for (size_t i = 0; i + self->m <= n; i++) {
        HAYSTAT_COUNT(counts, windows);
        size_t left = self->m;
        while (left > 0 && (HAYSTAT_COUNT(counts, comparisons),
                            text[i + left - 1] == self->pattern[left - 1])) {
            left--;
        }
        matches += left == 0;
        if (left == 0 && report != NULL && !report(context, i)) {
            break;
        }
    }
    return matches;
}

const haystat_plugin_interface haystat_plugin = {
    HAYSTAT_PLUGIN_VERSION, HAYSTAT_WINDOWS | HAYSTAT_COMPARISONS, prepare, search, free};
