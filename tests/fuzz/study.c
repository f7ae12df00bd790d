/* Study files. One that parses must come back the same from a manifest. No file that it names is
 * opened. */

#include "bench/runner/ini.h"
#include "bench/runner/resolved.h"
#include "os/decode.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    hst_arena arena = {0};
    hst_buffer text = {0};
    hst_error error;
    hst_study study;
    hst_study again;
    hst_buffer_add(&text, data, size);
    if (hst_decode_text(&text, &error) &&
        hst_study_start(&study, (hst_origin){"s.ini", "/"}, NULL, &arena, &error) &&
        hst_study_parse(&study, hst_buffer_string(&text), &arena, &error)) {
        json_t *const manifest = hst_arena_own(
            &arena, json_pack("{s:o}", "study", hst_study_to_json(&study)), hst_record_free);
        MUST(hst_study_start(&again, (hst_origin){.file = "manifest.json"}, NULL, &arena, &error));
        MUST(hst_study_from_manifest(&again, manifest, &arena, &error));
        MUST(json_equal(json_object_get(manifest, "study"),
                        hst_arena_own(&arena, hst_study_to_json(&again), hst_record_free)));
    }
    hst_buffer_free(&text);
    hst_arena_free(&arena);
    return 0;
}
