/* What an algorithm written for SMART expects of its main.h. The marks do nothing in the build
 * whose whole call is timed. In a second build they call haystat, which reads the clock. */
#ifndef HAYSTAT_SMART_MAIN_H
#define HAYSTAT_SMART_MAIN_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef HAYSTAT_MARKED
#include "../runtime/marks.h"
__attribute__((weak)) haystat_mark_fn haystat_mark;
#define HAYSTAT_MARK(phase, begins)                                                                \
    { haystat_mark(phase, begins); }
#else
#define HAYSTAT_MARK(phase, begins)                                                                \
    {}
#endif

#define BEGIN_PREPROCESSING HAYSTAT_MARK(HAYSTAT_PREPARING, 1)
#define END_PREPROCESSING HAYSTAT_MARK(HAYSTAT_PREPARING, 0)
#define BEGIN_SEARCHING HAYSTAT_MARK(HAYSTAT_SCANNING, 1)
#define END_SEARCHING HAYSTAT_MARK(HAYSTAT_SCANNING, 0)

#endif
