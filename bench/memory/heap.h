/* The peak of a process's heap. */
#ifndef HST_BENCH_MEMORY_HEAP_H
#define HST_BENCH_MEMORY_HEAP_H

#include <stdbool.h>
#include <stddef.h>

/* Starts to add up what is allocated and freed. False where that cannot be seen, as under Valgrind.
 * It is for a child process that does nothing else. */
bool hst_heap_watch(void);

/* Stops, and gives the most bytes that were held at once. */
size_t hst_heap_peak(void);

#endif
