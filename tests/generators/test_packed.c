/* Compressed texts and archives, as the usual tools make them. */
#include "generators/corpus/corpus.h"
#include "tests/support/program.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define ZLIB_CONST
#include <zlib.h>

static hst_error failure;

/* The records with a bar after each; or NULL, with the cause in `failure`. */
static const char *read_as(const char *path, hst_text_format format, uint64_t limit) {
    hst_arena arena = {0};
    const hst_corpus *const corpus = hst_corpus_load(path, format, limit, NULL, &arena, &failure);
    const char *text = corpus != NULL ? "" : NULL;
    for (size_t i = 0; corpus != NULL && i < corpus->records.count; i++) {
        const hst_bytes record = corpus->records.at[i];
        text = test_format("%s%.*s|", text, (int)record.size,
                           record.size > 0 ? (const char *)record.data : "");
    }
    hst_arena_free(&arena);
    return text;
}

static const char *records_of(const char *path) {
    const char *const text = read_as(path, HST_TEXT_AUTO, HST_TEXT_LIMIT);
    return text != NULL ? text : test_format("failed: %s", failure.message);
}

static void make(const char *command) {
    assert_status(SHELL(command), 0);
}

static off_t size_of(const char *path) {
    struct stat status;
    ck_assert_int_eq(stat(path, &status), 0);
    return status.st_size;
}

/* Each packs the file `in` to standard output. */
static const char *const packers[] = {
    "gzip < in",       "xz -0 < in",           "xz -0 -F lzma < in",
    "zstd < in",       "pzstd -p 1 < in",      "bzip2 -1 <in",
    "lz4 < in",        "zip -q - in",          "zip -q0 - in | cat",
    "tar -cz in",      "tar -b1 -c in | zstd", "gzip < in | xz -0",
    "gzip < in | gzip"};

TEST_EACH(a_packed_text_is_known_by_its_contents, HST_LENGTH(packers)) {
    write_file("in", ">one\nGAAT\nTC\n>two\nacgt\n");
    make(test_format("%s > packed", packers[row]));
    ck_assert_str_eq(records_of("packed"), "GAATTC|ACGT|");
    assert_contains(SHELL("cat packed | haystat search GAATTC").out, "one\t0\n");
}

/* Below 14 bytes, the longest signature, only a name could tell that a file is packed. */
TEST_EACH(a_packed_text_that_is_cut_anywhere_is_an_error, HST_LENGTH(packers)) {
    write_file("in", "abracadabra\n");
    make(test_format("%s > packed", packers[row]));
    for (off_t size = size_of("packed") - 1; size >= 14; size--) {
        REQUIRE(truncate("packed", size) == 0, "cannot cut the file");
        REQUIRE(read_as("packed", HST_TEXT_AUTO, HST_TEXT_LIMIT) == NULL &&
                    strstr(failure.message, "truncated") != NULL,
                "cut to %d bytes: %s", (int)size, records_of("packed"));
    }
}

static const char *const joinable[] = {"gzip", "xz -0", "zstd", "bzip2", "lz4"};

TEST_EACH(joined_streams_are_one_text_and_the_last_must_be_whole, HST_LENGTH(joinable)) {
    make(test_format("printf abra | %s > one; cat one one > two", joinable[row]));
    ck_assert_str_eq(records_of("two"), "abraabra|");
    for (off_t size = size_of("two") - 1; size > size_of("one"); size--) {
        REQUIRE(truncate("two", size) == 0, "cannot cut the file");
        REQUIRE(read_as("two", HST_TEXT_AUTO, HST_TEXT_LIMIT) == NULL, "cut to %d bytes",
                (int)size);
    }
}

TEST_EACH(an_empty_text_may_be_packed_but_an_empty_file_is_not, HST_LENGTH(joinable)) {
    static const char *const names[] = {"a.gz", "a.xz", "a.zst", "a.bz2", "a.lz4"};
    make(test_format("%s < /dev/null > %s", joinable[row], names[row]));
    ck_assert_str_eq(records_of(names[row]), "|");
    write_file(names[row], "");
    assert_contains(records_of(names[row]), "truncated");
}

TEST(a_wrong_checksum_is_an_error) {
    write_file("in", "abracadabra");
    make("zip -q0 a.zip in; LC_ALL=C sed -i s/abrac/abraK/ a.zip;"
         "(tar -c in | gzip | head -c -8; printf 12345678) > a.tgz");
    assert_contains(records_of("a.zip"), "CRC");
    assert_contains(records_of("a.tgz"), "the gzip file is damaged");
}

TEST_EACH(a_tar_file_that_is_cut_between_members_is_an_error, 2) {
    make(test_format(
        "echo a > a; echo b > b; tar --format=%s -c a b > whole; head -c 1024 whole > cut",
        row == 0 ? "gnu" : "v7"));
    ck_assert_str_eq(records_of("whole"), "a\n|b\n|");
    assert_contains(records_of("cut"), "end marker is missing");
}

static void add_bgzf_block(hst_buffer *file, const char *text) {
    uint8_t field[] = {'B', 'C', 2, 0, 0, 0};
    uint8_t block[100];
    gz_header header = {.extra = field, .extra_len = sizeof field};
    z_stream stream = {.next_in = (const uint8_t *)text,
                       .avail_in = (uInt)strlen(text),
                       .next_out = block,
                       .avail_out = sizeof block};
    deflateInit2(&stream, 6, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY);
    deflateSetHeader(&stream, &header);
    ck_assert_int_eq(deflate(&stream, Z_FINISH), Z_STREAM_END);
    hst_buffer_add(file, block, stream.total_out);
    deflateEnd(&stream);
}

TEST(bgzf_needs_its_end_marker) {
    hst_buffer file = {0};
    add_bgzf_block(&file, "abra");
    add_bgzf_block(&file, "cadabra");
    write_bytes("cut.gz", file.data, file.size);
    add_bgzf_block(&file, "");
    write_bytes("whole.gz", file.data, file.size);
    hst_buffer_free(&file);
    ck_assert_str_eq(records_of("whole.gz"), "abracadabra|");
    assert_contains(records_of("cut.gz"), "lacks its end marker");
}

TEST_EACH(an_archive_is_a_folder, 2) {
    write_file("d/1.fa", ">one\nGAATTCGAA\n");
    write_file("d/2\xC3\xA9", ">two\nTTC\n>three\nGAATTC\n");
    write_file("d/.hidden", "GAATTC");
    write_file("d/.git/x", "GAATTC");
    make("gzip d/1.fa");
    make(row == 0 ? "tar --sort=name --format=pax -czf packed ./d"
                  : "LC_ALL=C.UTF-8 zip -qr - d/1* d/2* d/.h* d/.git > packed");
    const outcome result = HAYSTAT("search", "GAATTC", "packed");
    ck_assert_str_eq(result.out, "packed/d/1.fa.gz:one\t0\npacked/d/2\xC3\xA9:three\t0\n");
    ck_assert_str_eq(result.err, "");
    ck_assert_str_eq(records_of("packed"), records_of("d"));
}

TEST(a_link_in_an_archive_is_left_out_with_a_note) {
    make("echo abra > a; ln a b; ln -s abra c; tar -cf all.tar a b c");
    const outcome result = HAYSTAT("search", "abra", "all.tar");
    ck_assert_str_eq(result.out, "all.tar/a:0\n");
    assert_contains(result.err, "all.tar/b is no plain file");
    assert_contains(result.err, "all.tar/c is no plain file");
}

TEST(what_cannot_be_unpacked_is_refused_by_name) {
    write_file("seven", "7z\xBC\xAF\x27\x1C more");
    make("echo abra > in; zip -q -P secret locked.zip in");
    assert_contains(records_of("seven"), "packed with 7-Zip");
    assert_contains(records_of("locked.zip"), "locked.zip/in is encrypted");
}

TEST(a_text_that_only_starts_like_a_signature_is_a_text) {
    write_file("a", "BZh9 is how bzip2 starts");
    write_file("b.xz", "PK and more");
    ck_assert_str_eq(records_of("a"), "BZh9 is how bzip2 starts|");
    ck_assert_str_eq(records_of("b.xz"), "PK and more|");
}

TEST(raw_unpacks_only_gzip_that_is_named_so_and_only_once) {
    make("printf abra | xz -0 > a.xz; gzip < a.xz > b.gz; cp b.gz c");
    ck_assert_int_eq(strncmp(read_as("a.xz", HST_TEXT_RAW, 1000), "\3757zXZ", 5), 0);
    ck_assert_int_eq(strncmp(read_as("b.gz", HST_TEXT_RAW, 1000), "\3757zXZ", 5), 0);
    ck_assert_int_eq(strncmp(read_as("c", HST_TEXT_RAW, 1000), "\x1F\x8B", 2), 0);
}

TEST_EACH(nesting_has_a_limit, 2) {
    const char *const pack = row == 0 ? "zstd < $((i - 1))" : "zip -q - $((i - 1))";
    make(test_format("printf abra > 0; for i in {1..30}; do %s > $i; done", pack));
    ck_assert_str_eq(records_of("8"), "abra|");
    assert_contains(records_of("9"), "limit of 8 nested");
    assert_contains(records_of("30"), "limit of 8 nested");
}

TEST(the_limit_on_size_is_of_the_unpacked_text) {
    make("head -c 600000 /dev/zero > a; cp a b; tar -c a b | zstd > bomb");
    ck_assert_ptr_null(read_as("bomb", HST_TEXT_AUTO, 1000000));
    ck_assert_int_eq(failure.status, HST_LIMIT);
}
