/* What a matcher needs of its inputs. */
#ifndef HST_BENCH_VERIFY_NEEDS_H
#define HST_BENCH_VERIFY_NEEDS_H

#include "bench/verify/trial.h"

/* How the cases of a suite came out, as promised. */
typedef struct hst_outcomes {
    const hst_suite *suite;
    uint8_t *of[HST_REACHES]; /* an hst_outcome for each case */
    bool whole[HST_REACHES];  /* the class was tried to its end */
    size_t long_failure;      /* the m of a long case that failed outside the suite, or 0 */
} hst_outcomes;

typedef enum hst_provision {
    HST_ALIGNMENT,
    HST_PADDING_AFTER,
    HST_PADDING_BEFORE,
    HST_WRITABLE_TEXT,
    HST_PROVISIONS
} hst_provision;

/* Takes each provision away in turn. Where a case then fails that passes with them all, `without`
 * gets the fault, and otherwise HST_PASSED. False where memory runs out. */
bool hst_probe_provisions(hst_examiner *examiner, const hst_outcomes *outcomes,
                          hst_outcome without[HST_PROVISIONS]);

/* Appends a list such as "padding after, m >= 2, n >= 2m". */
void hst_list_needs(const hst_outcomes *outcomes, const hst_outcome without[HST_PROVISIONS],
                    hst_buffer *out);

#endif
