#include "bench/timing/placement.h"

#include "os/clock.h"

#include <math.h>
#include <sched.h>
#include <stdbool.h>
#include <stdint.h>

/* Trying a CPU takes about a quarter of a millisecond. */
enum { MOST_TRIED = 4, PROBES = 5 };

/* A CPU must take less than this share of the present one's time to be worth the move. Otherwise
 * the scheduler's choice stands, since it knows which CPUs are idle. */
static const double CLEARLY_FASTER = 0.95;

/* Independent loads, as many in a cycle as the core can do. A thread that shares the core takes its
 * part of them. */
static void fill_the_core(void) {
    enum { SIZE = 4096, SWEEPS = 64 };
    static volatile uint8_t table[SIZE];
    for (size_t sweep = 0; sweep < SWEEPS; sweep++) {
        for (size_t i = 0; i < SIZE; i += 4) {
            (void)table[i];
            (void)table[i + 1];
            (void)table[i + 2];
            (void)table[i + 3];
        }
    }
}

/* The least of several, which leaves out interrupts. */
static double probe_seconds(void) {
    double least = HUGE_VAL;
    for (size_t i = 0; i < PROBES; i++) {
        const double start = hst_seconds();
        fill_the_core();
        least = fmin(least, hst_seconds() - start);
    }
    return least;
}

static bool move_to(size_t cpu) {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(cpu, &one);
    return sched_setaffinity(0, sizeof one, &one) == 0;
}

void hst_settle_on_quiet_cpu(void) {
    cpu_set_t allowed;
    const int present = sched_getcpu();
    if (present < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0 ||
        !move_to((size_t)present)) {
        return;
    }
    size_t best = (size_t)present;
    double to_beat = CLEARLY_FASTER * probe_seconds();
    for (size_t step = 1, tried = 1; step < CPU_SETSIZE && tried < MOST_TRIED; step++) {
        const size_t cpu = ((size_t)present + step) % CPU_SETSIZE;
        if (CPU_ISSET(cpu, &allowed) && move_to(cpu)) {
            const double seconds = probe_seconds();
            tried++;
            if (seconds < to_beat) {
                best = cpu;
                to_beat = seconds;
            }
        }
    }
    move_to(best);
}
