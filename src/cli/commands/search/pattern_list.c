#include "cli/commands/search/pattern_list.h"

#include "base/utf8.h"
#include "bench/experiments/options/inputs.h"
#include "cli/console.h"
#include "generators/corpus/sequences.h"
#include "os/decode.h"

#include <string.h>

enum { LIST_LIMIT = 1 << 30 };

/* Each of these is searched for as it stands, but is more often an accident of saving. */
static void note_oddities(const char *path, const cli_pattern_list *list) {
    size_t padded = 0;
    size_t quoted = 0;
    size_t foreign = 0;
    size_t headers = 0;
    for (size_t i = 0; i < list->count; i++) {
        const hst_bytes pattern = list->at[i];
        const uint8_t first = pattern.data[0];
        const uint8_t last = pattern.data[pattern.size - 1];
        padded += first == ' ' || first == '\t' || last == ' ' || last == '\t';
        quoted += pattern.size > 1 && first == last && (first == '"' || first == '\'');
        headers += first == '>' && list->at[0].data[0] == '>';
        foreign += hst_utf8_valid_prefix(pattern.data, pattern.size) < pattern.size;
    }
    const size_t counts[] = {padded, quoted, foreign, headers};
    static const char *const oddities[] = {
        "start or end with a space or tab", "stand in quotes", "are not UTF-8",
        "look like FASTA headers, but the name does not end in .fa"};
    for (size_t k = 0; k < HST_LENGTH(counts); k++) {
        if (counts[k] > 0) {
            cli_note("note: %s: %zu of the patterns %s; every byte of a line is searched for", path,
                     counts[k], oddities[k]);
        }
    }
}

static bool split_lines(hst_bytes text, bool hex, hst_arena *arena, cli_pattern_list *list,
                        hst_error *error) {
    char *line = hst_arena_copy(arena, text.data, text.size);
    size_t lines = 1;
    for (size_t i = 0; i < text.size; i++) {
        lines += text.data[i] == '\n';
    }
    list->at = hst_arena_alloc(arena, lines, sizeof *list->at);
    bool ok = (line != NULL && list->at != NULL) || HST_FAIL_MEMORY(error);
    for (size_t left = text.size; ok && left > 0;) {
        const char *const end = memchr(line, '\n', left);
        const size_t size = end != NULL ? (size_t)(end - line) : left;
        list->at[list->count] = (hst_bytes){(const uint8_t *)line, size};
        line[size] = '\0';
        ok = !hex || hst_read_hex(line, arena, &list->at[list->count], error);
        list->count += list->at[list->count].size > 0;
        line += size + 1;
        left -= size + (end != NULL);
    }
    return ok;
}

bool cli_read_pattern_list(const char *path, bool hex, hst_arena *arena, cli_pattern_list *list,
                           hst_error *error) {
    const hst_corpus *const file =
        hst_load_text(path, hst_format_by_name(path), LIST_LIMIT, &cli_console, arena, error);
    if (file == NULL) {
        return false;
    }
    hst_buffer lines = {0};
    for (size_t i = 0; i < file->records.count; i++) {
        hst_buffer_add_string(&lines, i > 0 ? "\n" : "");
        hst_buffer_add(&lines, file->records.at[i].data, file->records.at[i].size);
    }
    *list = (cli_pattern_list){0};
    const bool ok = (hst_buffer_ok(&lines, error) && hst_decode_text(&lines, error) &&
                     split_lines(hst_buffer_bytes(&lines), hex, arena, list, error) &&
                     (list->count > 0 || HST_FAIL(error, HST_INVALID, "it holds no pattern"))) ||
                    HST_FAIL_IN(error, "%s", path);
    hst_buffer_free(&lines);
    if (ok && file->folded) {
        cli_note("note: %s holds sequences, so each record is a pattern, in capitals", path);
    } else if (ok && !hex) {
        note_oddities(path, list);
    }
    return ok;
}
