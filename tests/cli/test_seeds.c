/* A released seed keeps giving the same text. These checksums must never change. */
#include "os/digest.h"
#include "tests/support/program.h"

static const char *const pinned[][2] = {
    {"-r 2", "ac6c415be451b83c"},
    {"-r 4", "11537c264e9c1c17"},
    {"-r 10", "ec348f20f4c13d58"},
    {"-r 26", "f5b86f8874da44d4"},
    {"-r 255", "ee8beb1858a14841"},
    {"--alphabet protein", "c447c22d8543574a"},
    {"--symbols xyz --seed 2^64-1", "8234aa7be0e48584"},
    {"--probs 0.2,0.8", "8c1cd9dcb3f47282"},
    {"--fit corpus", "c6d7f1657f965c21"},
    {"--fit corpus --order 1", "3c81ffe2799ba757"},
    {"--fit corpus --order 3", "f2532fafa315d494"},
    {"--symbols abc -m 9 --source one-symbol", "6d1cf22d7cc09b08"},
    {"--symbols abc -m 9 --source mismatch-last", "6d1cf22d7cc09b08"},
    {"--symbols abc -m 9 --source periodic", "3af361142563c6e6"},
    {"--symbols abc -m 9 --source fibonacci", "b4f7eb31b171f253"},
    {"--symbols abc -m 9 --print-pattern --source mismatch-first", "271e92bc41975d30"},
    {"-m 20 --sample start", "4c70ceb75cb4cc42"},
    {"-m 20 --sample middle", "be679f19b76b57fa"},
    {"-m 20 --sample end", "1452569388f89191"},
    {"-m 20 --print-pattern --sample random", "7378afad12c7d66e"},
    {"-m 20 --print-pattern --sample text", "70b33c5b62900070"},
    {"-m 8 --print-pattern --sample absent", "8d37668112d89035"},
};

TEST_EACH(each_source_and_sampler_keeps_its_text, HST_LENGTH(pinned)) {
    write_file("corpus", "abracadabra");
    const outcome text = SHELL(test_format("haystat gen -n 100k %s", pinned[row][0]));
    assert_status(text, 0);
    const hst_digest digest = hst_sha256((hst_bytes){(const uint8_t *)text.out, text.out_size});
    ck_assert_mem_eq(digest.hex, pinned[row][1], 16);
}
