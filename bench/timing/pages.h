/* Memory for the texts that are timed, in huge pages where the kernel gives them. With small pages
 * a matcher that runs at the speed of the cache takes a sixth longer at times, for seconds on end,
 * according to which pages it was dealt. Under a virtual machine they may still be small. */
#ifndef HST_BENCH_TIMING_PAGES_H
#define HST_BENCH_TIMING_PAGES_H

#include "base/arena.h"

typedef struct hst_pages {
    hst_arena arena; /* whose allocations lie in them, end to end */
    uint8_t *room;
    size_t left;
} hst_pages;

hst_pages hst_no_pages(void);

#endif
