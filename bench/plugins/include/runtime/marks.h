/* Between haystat and the build of a SMART file whose marks are live. That build has a variable of
 * this type, `haystat_mark`, which haystat sets. */
#ifndef HAYSTAT_RUNTIME_MARKS_H
#define HAYSTAT_RUNTIME_MARKS_H

typedef enum haystat_phase { HAYSTAT_PREPARING, HAYSTAT_SCANNING, HAYSTAT_PHASES } haystat_phase;

typedef void (*haystat_mark_fn)(haystat_phase phase, int begins);

#endif
