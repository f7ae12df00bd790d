#include "base/cpu.h"

#include "base/spelling.h"

#include <stdatomic.h>
#include <stdlib.h>

/* The levels, and then one more cap. */
static const char *const names[] = {"portable", "neon", "sse2", "avx2", "avx512", "avx512bw", NULL};
enum { WITHOUT_VBMI = HST_ISA_COUNT };

/* HST_ISA_COUNT until the first use. */
static _Atomic hst_isa best = HST_ISA_COUNT;
static _Atomic bool allows_vbmi;

const char *hst_isa_name(hst_isa isa) {
    return names[isa];
}

bool hst_isa_available(hst_isa isa) {
    switch (isa) {
#if defined(__x86_64__)
    case HST_ISA_AVX512:
        return hst_isa_available(HST_ISA_AVX2) && __builtin_cpu_supports("avx512f") &&
               __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512vl");
    case HST_ISA_AVX2:
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
               __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
    case HST_ISA_SSE2:
#elif defined(__aarch64__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    case HST_ISA_NEON:
#endif
    case HST_ISA_PORTABLE:
        return true;
    default:
        return false;
    }
}

bool hst_isa_has_vbmi(void) {
#if defined(__x86_64__)
    return hst_isa_best() == HST_ISA_AVX512 && allows_vbmi &&
           __builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("avx512vbmi2");
#else
    return false;
#endif
}

static void set_cap(size_t cap) {
    hst_isa isa = cap == WITHOUT_VBMI ? HST_ISA_AVX512 : (hst_isa)cap;
    while (!hst_isa_available(isa)) {
        isa = (hst_isa)(isa - 1);
    }
    allows_vbmi = cap != WITHOUT_VBMI;
    best = isa;
}

void hst_isa_cap(hst_isa isa) {
    set_cap(isa);
}

void hst_isa_cap_without_vbmi(void) {
    set_cap(WITHOUT_VBMI);
}

static bool environment_cap(size_t *cap, hst_error *error) {
    const char *const name = getenv("HAYSTAT_ISA");
    *cap = HST_ISA_COUNT - 1;
    return name == NULL || *name == '\0' || hst_choose("HAYSTAT_ISA", name, names, cap, error);
}

hst_isa hst_isa_best(void) {
    if (best == HST_ISA_COUNT) {
        size_t cap = 0;
        environment_cap(&cap, NULL);
        set_cap(cap);
    }
    return best;
}

bool hst_isa_check_environment(hst_error *error) {
    size_t cap = 0;
    return environment_cap(&cap, error);
}
