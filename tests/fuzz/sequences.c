/* FASTA and FASTQ, packed or in UTF-16. A sequence never holds anything but residues. */
#include "generators/corpus/reader.h"
#include "os/file.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static bool start(void *is_sequence, const hst_record_start *record, hst_error *error) {
    (void)error;
    *(bool *)is_sequence = record->name != NULL;
    MUST(record->name == NULL || strpbrk(record->name, " \t\r\n") == NULL);
    return true;
}

static bool check(void *is_sequence, hst_bytes symbols, hst_error *error) {
    (void)error;
    for (size_t i = 0; *(bool *)is_sequence && i < symbols.size; i++) {
        const uint8_t c = symbols.data[i];
        MUST((c >= 'A' && c <= 'Z') || c == '*' || c == '-' || c == '.');
    }
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const int file = memfd_create("input", 0);
    MUST(hst_write_all(file, data, size));
    for (hst_text_format format = HST_TEXT_AUTO; format <= HST_TEXT_BY_NAME; format++) {
        hst_buffer notes = {0};
        hst_error error;
        bool is_sequence = false;
        lseek(file, 0, SEEK_SET);
        const hst_reader reader = {.format = format,
                                   .start = start,
                                   .symbols = check,
                                   .context = &is_sequence,
                                   .notes = &notes};
        hst_read_descriptor(&reader, file, "input", &error);
        hst_buffer_free(&notes);
    }
    close(file);
    return 0;
}
