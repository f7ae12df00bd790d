/* Repeats under a chosen modulus, so that a test can make the hashes collide. */
#ifndef HST_STRINGS_REPEATS_H
#define HST_STRINGS_REPEATS_H

#include "haystat.h"

bool hst_repeats_modulo(hst_bytes s, size_t m, uint64_t modulus, hst_repeat **repeats,
                        size_t *count, hst_error *error);
bool hst_longest_repeat_modulo(hst_bytes s, uint64_t modulus, hst_repeat *repeat, hst_error *error);

#endif
