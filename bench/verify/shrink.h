/* Making a failing case easy to read. */
#ifndef HST_BENCH_VERIFY_SHRINK_H
#define HST_BENCH_VERIFY_SHRINK_H

#include "bench/verify/trial.h"

/* Cuts pieces from the text and the pattern, and blanks pieces of a long text, for as long as the
 * case keeps its fault and is as ordinary as it was. The result is in the arena. False where memory
 * runs out. */
bool hst_shrink_case(hst_examiner *examiner, hst_case *failing, hst_outcome fault,
                     hst_arena *arena);

/* Sets a case's text in a longer one, so that it is more ordinary. If the fault stays, so does the
 * change, and it returns true. */
bool hst_embed_case(hst_examiner *examiner, hst_case *failing, hst_outcome fault, hst_arena *arena);

#endif
