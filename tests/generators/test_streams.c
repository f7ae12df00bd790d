#include "base/cpu.h"
#include "generators/alphabet.h"
#include "generators/stream.h"
#include "stats/fit.h"
#include "tests/support/test.h"

enum { N = 1 << 16 };

/* One symbol at a time never takes the vector path, and so comes from Random123 itself. */
TEST_EACH(vector_text_equals_random123s_for_every_r, HST_ISA_COUNT) {
    hst_isa_cap((hst_isa)row);
    const hst_stream stream = {hst_key_for(1, HST_FOR_TEXT, 0, 0, 0, (hst_bytes){0}), UINT64_C(1)
                                                                                          << 40};
    for (unsigned r = 1; r <= 256; r++) {
        const hst_radix radix = hst_radix_for(r);
        hst_alphabet alphabet = hst_alphabet_of_size(r);
        for (unsigned i = 0; r % 3 == 0 && i < r; i++) {
            alphabet.symbols[i] = (uint8_t)(7 * i);
        }
        const uint64_t first = (UINT64_C(4) << 32) * radix.per_word - 333;
        uint8_t text[2500];
        hst_stream_symbols(&stream, &radix, alphabet.symbols, first, sizeof text, text);
        for (size_t i = 0; i < sizeof text; i++) {
            uint8_t symbol = 0;
            hst_stream_symbols(&stream, &radix, alphabet.symbols, first + i, 1, &symbol);
            REQUIRE(symbol == text[i], "r = %u, symbol %zu", r, i);
        }
    }
}

/* With `folded`, bytes are taken modulo r, which is the classic bias. */
static double uniformity(unsigned r, bool folded) {
    static uint8_t text[N];
    const hst_radix radix = hst_radix_for(folded ? 256 : r);
    hst_stream_symbols(&(hst_stream){hst_key_for(1, HST_FOR_TEXT, r, 0, 0, (hst_bytes){0}), 0},
                       &radix, hst_alphabet_of_size(256).symbols, 0, N, text);
    uint64_t seen[256] = {0};
    double chance[256];
    for (size_t i = 0; i < N; i++) {
        seen[text[i] % r]++;
        chance[i % r] = 1.0 / r;
    }
    return hst_chi_square_p(seen, chance, r);
}

TEST(every_alphabet_is_uniform_and_modulo_bias_would_show) {
    for (unsigned r = 2; r <= 256; r++) {
        REQUIRE(uniformity(r, false) > 0.001 / 255, "r = %u", r);
    }
    ck_assert(uniformity(62, true) < 0.001 / 255);
}
