/* Numbers, lists, and matchers' parameters. */
#include "base/number.h"
#include "tests/fuzz/fuzz.h"

#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    hst_arena arena = {0};
    const char *const text = hst_arena_copy(&arena, data, size);
    hst_error error;
    uint64_t count = 0;
    double real = 0;
    hst_list list;
    const bool is_count = hst_parse_count(text, &count, &error);
    const bool is_list = hst_parse_list(text, &list, &error);
    MUST(!is_count || (is_list && list.count == 1 && list.values[0] == count));
    MUST(!hst_parse_real(text, &real, &error) ||
         (isfinite(real) && (!is_count || real == (double)count)));
    free(list.values);
    hst_matcher_close(hst_matcher_open(text, &error));
    hst_arena_free(&arena);
    return 0;
}
