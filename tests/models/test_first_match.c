#include "tests/support/program.h"

#include <string.h>

TEST(both_models_equal_the_reference) {
    const hst_table *const table = read_table(source_path("tests/data/first_match.csv"));
    ck_assert_uint_eq(hst_table_rows(table), 21);
    for (size_t i = 0; i < hst_table_rows(table); i++) {
        const unsigned r = (unsigned)cell_real(table, i, "r");
        const size_t m = (size_t)cell_real(table, i, "m");
        const uint64_t n = (uint64_t)cell_real(table, i, "n");
        const char *const pattern = cell_text(table, i, "pattern");
        hst_first_match geometric;
        hst_first_match exact;
        ck_assert(hst_model_geometric(r, m, n, &geometric, NULL) &&
                  hst_model_exact(r, *pattern != '\0' ? pattern : NULL, m, n, &exact, NULL));
        assert_close(geometric.found, cell_real(table, i, "geometric_found"), 1e-12);
        assert_close(geometric.windows, cell_real(table, i, "geometric_windows"), 1e-12);
        assert_close(exact.found, cell_real(table, i, "exact_found"), 1e-11);
        assert_close(exact.windows, cell_real(table, i, "exact_windows"), 1e-11);
        assert_close(exact.windows_sd, cell_real(table, i, "exact_windows_sd"), 1e-11);
    }
}

TEST(the_geometric_model_keeps_its_digits_where_r_to_the_m_is_huge) {
    hst_first_match law;
    ck_assert(hst_model_geometric(2, 60, (UINT64_C(1) << 59) + 59, &law, NULL));
    assert_close(law.found, -expm1(-0.5), 1e-13);
    assert_close(law.windows, -0x1p60 * expm1(-0.5), 1e-13);
    ck_assert(hst_model_geometric(256, 4096, UINT64_C(1000000000000000000), &law, NULL));
    assert_close(law.windows, 1e18 - 4095, 1e-15);
    ck_assert(law.found == 0);
}

/* A run of m equal bits first ends, on average, at symbol 2^(m+1) - 2. */
TEST(a_long_text_gives_the_mean_waiting_time) {
    char run[4096];
    hst_first_match law;
    memset(run, '0', sizeof run);
    ck_assert(hst_model_exact(2, run, 20, 1000000000, &law, NULL));
    assert_close(law.windows, 0x1p21 - 2 - 19, 1e-12);
    ck_assert(hst_model_exact(2, run, sizeof run, 1000000000, &law, NULL));
    assert_close(law.windows, 1e9 - 4095, 1e-15);
}

/* Over all patterns, a period's share times its weight is 1, so the mean wait is r^m windows. */
TEST(autocorrelations_are_weighted_rightly_at_m_32) {
    hst_first_match law;
    ck_assert(hst_model_exact(2, NULL, 32, UINT64_C(1000000000000000), &law, NULL));
    assert_close(law.windows, 0x1p32, 1e-12);
}
