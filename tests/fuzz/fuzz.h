/* What the libFuzzer targets share. A target aborts where something that must hold does not. */
#ifndef HST_TESTS_FUZZ_FUZZ_H
#define HST_TESTS_FUZZ_FUZZ_H

#include "base/arena.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define MUST(condition) ((condition) ? (void)0 : abort())

#endif
