#include "bench/runner/output.h"

#include "bench/runner/manifest.h"
#include "os/file.h"
#include "os/lock.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

const char *hst_output_new_folder(const char *study, hst_arena *arena, hst_error *error) {
    char stamp[32] = "";
    const time_t now = time(NULL);
    struct tm local;
    strftime(stamp, sizeof stamp, "%Y%m%d-%H%M%S", localtime_r(&now, &local));
    const char *const file = hst_path_name(study);
    if (!hst_folder_make("results", error)) {
        return NULL;
    }
    for (unsigned attempt = 0;; attempt++) {
        const char *const folder =
            hst_arena_printf(arena, "results/%.*s-%s%s%.0u", (int)strcspn(file, "."), file, stamp,
                             attempt > 0 ? "-" : "", attempt);
        if (folder != NULL && mkdir(folder, 0777) == 0 && hst_sync_entry(folder)) {
            return folder;
        }
        if (folder == NULL || errno != EEXIST) {
            hst_error_errno(error, "cannot make a folder in results");
            return NULL;
        }
    }
}

bool hst_output_claim(const char *folder, hst_arena *arena, bool *occupied, hst_error *error) {
    if (!hst_folder_make(folder, error) || !hst_folder_lock(folder, arena, error)) {
        return false;
    }
    const char *const *const names = hst_folder_list(folder, arena, error);
    /* A run that was killed while it wrote its first file has left nothing to keep. */
    *occupied = names != NULL && names[0] != NULL &&
                (strcmp(names[0], "manifest.json.part") != 0 || names[1] != NULL);
    return names != NULL;
}

bool hst_output_start(const char *folder, const json_t *manifest, hst_arena *arena,
                      hst_error *error) {
    const char *const path = hst_manifest_path(folder, arena, error);
    const char *const raw = hst_arena_printf(arena, "%s/raw", folder);
    const char *const details = hst_arena_printf(arena, "%s/details", folder);
    return path != NULL && raw != NULL && details != NULL
               ? hst_json_write(path, manifest, error) && hst_folder_make(raw, error) &&
                     hst_folder_make(details, error)
               : HST_FAIL_MEMORY(error);
}

static bool write_detail(const char *folder, const char *section, const hst_detail *detail,
                         hst_arena *arena, hst_error *error) {
    const char *const path = hst_arena_printf(arena, "%s/details/%s.%s.%s", folder, section,
                                              detail->name, detail->json != NULL ? "json" : "csv");
    if (path == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    return detail->json != NULL ? hst_json_write(path, detail->json, error)
                                : hst_table_save(detail->table, HST_FORMAT_CSV, path, error);
}

/* The main table comes last: where it exists, the section is finished. */
static bool write_findings(const char *folder, const char *section, const hst_findings *findings,
                           hst_error *error) {
    hst_arena arena = {0};
    const char *const summary =
        hst_arena_printf(&arena, "%s/details/%s.summary.txt", folder, section);
    const char *const table = hst_arena_printf(&arena, "%s/%s.csv", folder, section);
    bool ok = (summary != NULL && table != NULL) || HST_FAIL_MEMORY(error);
    for (size_t i = 0; ok && i < HST_MAX_DETAILS; i++) {
        ok = findings->details[i].name == NULL ||
             write_detail(folder, section, &findings->details[i], &arena, error);
    }
    ok = ok &&
         (findings->summary.size == 0 || hst_file_write(summary, &findings->summary, error)) &&
         hst_table_save(findings->table, HST_FORMAT_CSV, table, error);
    hst_arena_free(&arena);
    return ok;
}

bool hst_output_section(const char *folder, const hst_study_section *section,
                        const hst_ledger *ledger, const hst_audience *audience, hst_error *error) {
    hst_findings findings = {0};
    const bool ok =
        hst_ledger_summarise(ledger, &findings, error) &&
        write_findings(folder, section->name, &findings, error) &&
        (audience == NULL || audience->show(audience->context, section, &findings, error));
    hst_findings_free(&findings);
    return ok;
}
