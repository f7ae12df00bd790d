/* Matchers and seeded data for tests. */
#ifndef HST_TESTS_SUPPORT_MATCHERS_H
#define HST_TESTS_SUPPORT_MATCHERS_H

#include "base/cpu.h"
#include "matchers/matcher.h"
#include "tests/support/seeded.h"
#include "tests/support/test.h"

static inline const hst_matcher *matcher_named(const char *name) {
    return test_own(hst_matcher_open(name, NULL), hst_matcher_release);
}

/* `auto` has a kernel for each instruction set, and one more for AVX-512 without VBMI. */
enum { AUTO_KERNELS = HST_ISA_COUNT + 1 };

static inline const hst_matcher *auto_at(size_t kernel) {
    if (kernel < HST_ISA_COUNT) {
        hst_isa_cap((hst_isa)kernel);
    } else {
        hst_isa_cap_without_vbmi();
    }
    return matcher_named("auto");
}

#endif
