/* Interface 1 of a haystat plug-in: define `haystat_plugin`, and keep counters by hand. Interface
 * 2, in haystat_matcher.h, also gives traces and exact costs. */
#ifndef HAYSTAT_PLUGIN_H
#define HAYSTAT_PLUGIN_H

#include <stddef.h>
#include <stdint.h>

#define HAYSTAT_PLUGIN_VERSION 1

typedef struct haystat_counts {
    uint64_t windows, comparisons, reads, spurious;
} haystat_counts;

/* The counters that a plug-in keeps. */
enum { HAYSTAT_WINDOWS = 1, HAYSTAT_COMPARISONS = 2, HAYSTAT_READS = 4, HAYSTAT_SPURIOUS = 8 };

/* A C file is compiled twice, as haystat's own matchers are: this counts in one build, and is
 * nothing in the one that is timed. */
#ifdef HAYSTAT_COUNTED
#define HAYSTAT_COUNT(counts, counter) ((void)(counts)->counter++)
#else
#define HAYSTAT_COUNT(counts, counter) ((void)(counts))
#endif

/* Takes a match's offset, and returns 0 if the search must stop. */
typedef int (*haystat_report)(void *context, size_t offset);

typedef struct haystat_plugin_interface {
    unsigned version; /* HAYSTAT_PLUGIN_VERSION */
    unsigned counters;

    /* m is at least 1, and the pattern stays in place until `free`. NULL declines the pattern. */
    void *(*prepare)(const uint8_t *pattern, size_t m);

    /* n is at least m. Reports each match from left to right, unless `report` is NULL, and returns
     * how many it found. */
    size_t (*search)(const void *prepared, const uint8_t *text, size_t n, haystat_report report,
                     void *context, haystat_counts *counts);

    void (*free)(void *prepared); /* may be NULL */
} haystat_plugin_interface;

extern const haystat_plugin_interface haystat_plugin;

#endif
