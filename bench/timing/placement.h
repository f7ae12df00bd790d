/* Choosing the CPU that a race runs on. */
#ifndef HST_BENCH_TIMING_PLACEMENT_H
#define HST_BENCH_TIMING_PLACEMENT_H

/* Pins this process, and so its children, to one CPU: the present one, unless another that it may
 * use is clearly faster just now. That avoids a core whose other hardware thread is busy, which
 * slows some matchers by a third and others not at all, and the slow kind of core where there are
 * two kinds. */
void hst_settle_on_quiet_cpu(void);

#endif
