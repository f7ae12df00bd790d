/* Result files. The working folder is a copy of the format-1 results. An input stands in for a
 * journal, the manifest or a table, by how it starts, and goes through what merge, run or report do
 * with one. */
#include "cli/experiment/job.h"
#include "cli/study/study.h"
#include "report/comparison.h"
#include "report/report.h"
#include "results/journal.h"
#include "tests/fuzz/fuzz.h"

#include <stdio.h>
#include <string.h>

static void save(const char *path, hst_bytes input) {
    FILE *const file = fopen(path, "wb");
    MUST(file != NULL && fwrite(input.data, 1, input.size, file) == input.size &&
         fclose(file) == 0);
}

static void as_journal(hst_bytes input, hst_arena *arena, hst_error *error) {
    cli_study study;
    MUST(cli_study_open(&study, "manifest.json", arena, error));
    save("input", input);
    for (size_t i = 0; i < study.count; i++) {
        const cli_section *const section = &study.sections[i];
        json_t *const records = hst_arena_own(arena, json_array(), hst_record_free);
        cli_findings findings = {0};
        size_t intact = 0;
        if (hst_journal_read("input", section->cells, records, &intact, error)) {
            json_t *const first = json_array_get(records, 0);
            hst_record_merge(first, hst_arena_own(arena, json_deep_copy(first), hst_record_free),
                             error);
            cli_args_command(section->args)
                ->experiment->summarise(section->args, records, &findings, error);
        }
        cli_findings_free(&findings);
    }
}

static void as_table(hst_bytes input, hst_arena *arena, hst_error *error) {
    const char *const path =
        memmem(input.data, input.size, "phase", 5) != NULL     ? "details/speed.repetitions.csv"
        : memmem(input.data, input.size, "x_low", 5) != NULL   ? "details/classic.distribution.csv"
        : memmem(input.data, input.size, "_ns", 3) != NULL     ? "speed.csv"
        : memmem(input.data, input.size, "matcher", 7) != NULL ? "counts.csv"
                                                               : "classic.csv";
    hst_results *runs[2] = {hst_arena_own(arena, hst_results_open(".", error), hst_results_close),
                            NULL};
    hst_comparison comparison = {.alpha = 0.05, .threshold = 1};
    MUST(rename(path, "kept") == 0);
    save(path, input);
    runs[1] = hst_arena_own(arena, hst_results_open(".", error), hst_results_close);
    if (runs[1] != NULL) {
        hst_compare_runs(runs, &comparison, arena, error);
        hst_report_build(".", &comparison.warnings, error);
    }
    hst_buffer_free(&comparison.warnings);
    MUST(rename("kept", path) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const hst_bytes input = {data, size};
    hst_arena arena = {0};
    hst_error error;
    if (size > 1 && memcmp(data, "{\"", 2) == 0) {
        as_journal(input, &arena, &error);
    } else if (size > 0 && data[0] == '{') {
        save("input.json", input);
        cli_study_open(&(cli_study){0}, "input.json", &arena, &error);
    } else {
        as_table(input, &arena, &error);
    }
    hst_arena_free(&arena);
    return 0;
}
