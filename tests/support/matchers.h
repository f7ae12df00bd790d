/* Matchers and seeded data for tests. */
#ifndef HST_TESTS_SUPPORT_MATCHERS_H
#define HST_TESTS_SUPPORT_MATCHERS_H

#include "matchers/matcher.h"
#include "tests/support/seeded.h"
#include "tests/support/test.h"

static inline const hst_matcher *matcher_named(const char *name) {
    return test_own(hst_matcher_open(name, NULL), hst_matcher_release);
}

#endif
