/* `haystat merge`: the shards of a run, into the folder that a single run would have written. */
#include "cli/options/shared.h"
#include "cli/study/output.h"
#include "os/file.h"
#include "results/folder.h"
#include "results/journal.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct part {
    const char *folder;
    json_t *manifest;
    cli_shard shard;
    const char *cpu;
    size_t group; /* the first part with the same CPU */
} part;

typedef struct merger {
    hst_arena *arena;
    part *parts; /* in the order of their indices */
    size_t count;
    bool one_cpu;
    cli_study study;  /* as the shards ran it */
    cli_study merged; /* the same, with timed sections split by CPU */
    json_t *records;  /* an array for each merged section */
} merger;

static bool read_part(part *self, const char *folder, hst_arena *arena, hst_error *error) {
    const char *const path = hst_arena_printf(arena, "%s/manifest.json", folder);
    json_t *const manifest = path != NULL ? hst_manifest_read(path, arena, error) : NULL;
    if (manifest == NULL) {
        return false;
    }
    *self = (part){folder, manifest, cli_manifest_shard(manifest),
                   hst_arena_printf(arena, "%s (%s)", hst_manifest_fact(manifest, "machine", "cpu"),
                                    hst_manifest_fact(manifest, "machine", "isa")),
                   0};
    return self->cpu != NULL &&
           (self->shard.count > 0 || HST_FAIL(error, HST_INVALID, "%s names no shard", path));
}

static bool belongs(const part *first, const part *other, hst_error *error) {
    static const char *const facts[] = {"version", "commit"};
    for (size_t i = 0; i < HST_LENGTH(facts); i++) {
        const char *const theirs = hst_manifest_fact(other->manifest, "build", facts[i]);
        if (strcmp(hst_manifest_fact(first->manifest, "build", facts[i]), theirs) != 0) {
            return HST_FAIL(error, HST_INVALID, "it was run by another %s, %s", facts[i], theirs);
        }
    }
    return cli_same_study(first->manifest, other->manifest, error) &&
           (other->shard.count == first->shard.count ||
            HST_FAIL(error, HST_INVALID, "it is one of %" PRIu64 " shards, not of %" PRIu64,
                     other->shard.count, first->shard.count));
}

static int by_index(const void *a, const void *b) {
    const uint64_t left = ((const part *)a)->shard.index;
    const uint64_t right = ((const part *)b)->shard.index;
    return (left > right) - (left < right);
}

static bool check_complete(const merger *self, hst_error *error) {
    const uint64_t total = self->parts[0].shard.count;
    for (size_t i = 1; i < self->count; i++) {
        if (by_index(&self->parts[i - 1], &self->parts[i]) == 0) {
            return HST_FAIL(error, HST_INVALID,
                            "shard %" PRIu64 "/%" PRIu64 " is repeated: %s and %s",
                            self->parts[i].shard.index, total, self->parts[i - 1].folder,
                            self->parts[i].folder);
        }
    }
    hst_buffer missing = {0};
    for (uint64_t index = 0, next = 0; index < total && missing.size < 200 && !missing.failed;
         index++) {
        if (next < self->count && self->parts[next].shard.index == index) {
            next++;
        } else {
            hst_buffer_printf(&missing, " %" PRIu64 "/%" PRIu64, index, total);
        }
    }
    if (self->count < total) {
        hst_error_set(error, HST_INVALID, "missing %" PRIu64 " of the shards:%s",
                      total - self->count, hst_buffer_string(&missing));
    }
    hst_buffer_free(&missing);
    return self->count == total;
}

static bool read_parts(merger *self, cli_items folders, hst_error *error) {
    self->count = folders.count;
    self->parts = hst_arena_alloc(self->arena, self->count, sizeof *self->parts);
    for (size_t i = 0; i < self->count; i++) {
        if (self->parts == NULL ||
            !read_part(&self->parts[i], folders.at[i].text, self->arena, error)) {
            return false;
        }
        if (!belongs(&self->parts[0], &self->parts[i], error)) {
            return HST_FAIL_IN(error, "%s is foreign to %s", folders.at[i].text,
                               folders.at[0].text);
        }
    }
    qsort(self->parts, self->count, sizeof *self->parts, by_index);
    self->one_cpu = true;
    for (size_t i = 0; i < self->count; i++) {
        while (strcmp(self->parts[self->parts[i].group].cpu, self->parts[i].cpu) != 0) {
            self->parts[i].group++;
        }
        self->one_cpu = self->one_cpu && self->parts[i].group == 0;
    }
    return check_complete(self, error);
}

/* Adds one part's records to `all`, which has a place for each cell. */
static bool add_part(const merger *self, const part *from, const cli_section *section, json_t *all,
                     hst_error *error) {
    const char *const path = cli_journal_path(from->folder, section->name, self->arena, error);
    json_t *const records = json_array();
    size_t intact = 0;
    bool ok = path != NULL && hst_journal_read(path, section->cells, records, &intact, error);
    for (size_t cell = 0; ok && cell < section->cells; cell++) {
        json_t *const record = json_array_get(records, cell);
        json_t *const sum = json_array_get(all, cell);
        if (!cli_shard_has(from->shard, section, cell)) {
            continue;
        }
        if (json_is_null(record)) {
            ok = HST_FAIL(error, HST_INVALID,
                          "the shard in %s has not finished section '%s'; run it with --resume",
                          from->folder, section->name);
        } else if (json_is_null(sum)) {
            ok = json_array_set(all, cell, record) == 0;
        } else {
            ok = hst_record_merge(sum, record, error) || HST_FAIL_IN(error, "%s", path);
        }
    }
    json_decref(records);
    return ok;
}

/* Adds a merged section of the parts in one CPU's group, or (SIZE_MAX) of all parts. */
static bool add_section(merger *self, const cli_section *section, size_t group, hst_error *error) {
    json_t *const all = json_array();
    bool ok = json_array_append_new(self->records, all) == 0;
    for (size_t cell = 0; ok && cell < section->cells; cell++) {
        ok = json_array_append_new(all, json_null()) == 0;
    }
    for (size_t i = 0; ok && i < self->count; i++) {
        ok = (group != SIZE_MAX && self->parts[i].group != group) ||
             add_part(self, &self->parts[i], section, all, error);
    }
    if (!ok) {
        return false;
    }
    for (size_t cell = section->cells; cell-- > 0;) {
        if (json_is_null(json_array_get(all, cell))) {
            json_array_remove(all, cell);
        }
    }
    if (json_array_size(all) == 0) {
        return json_array_remove(self->records, self->merged.count) == 0;
    }
    const char *const name = group == SIZE_MAX
                                 ? section->name
                                 : hst_arena_printf(self->arena, "%s-cpu%zu", section->name, group);
    cli_section *const merged =
        name == NULL ? NULL
                     : cli_study_add(&self->merged, cli_args_command(section->args)->name, name,
                                     self->arena, error);
    if (merged != NULL) {
        *merged = (cli_section){name, 0, section->args, json_array_size(all),
                                group != SIZE_MAX ? self->parts[group].cpu : NULL};
    }
    return merged != NULL;
}

static bool merge_sections(merger *self, hst_error *error) {
    self->records = hst_arena_own(self->arena, json_array(), hst_record_free);
    bool ok = cli_study_from_manifest(&self->study, self->parts[0].manifest, self->parts[0].folder,
                                      self->arena, error) &&
              cli_study_start(&self->merged, self->study.origin, self->arena, error);
    self->merged.title = self->study.title;
    self->merged.seed = self->study.seed;
    for (size_t i = 0; ok && i < self->study.count; i++) {
        const cli_section *const section = &self->study.sections[i];
        if (self->one_cpu ||
            cli_args_command(section->args)->experiment->sharding != CLI_BY_TIMED_CELLS) {
            ok = add_section(self, section, SIZE_MAX, error);
            continue;
        }
        cli_note("note: '%s' was timed on different CPUs, so each gets a section of its own",
                 section->name);
        for (size_t group = 0; ok && group < self->count; group++) {
            ok = self->parts[group].group != group || add_section(self, section, group, error);
        }
    }
    return ok;
}

/* The first shard's manifest, for a whole run, with each shard's machine. */
static json_t *merged_manifest(const merger *self) {
    json_t *const manifest =
        hst_arena_own(self->arena, json_deep_copy(self->parts[0].manifest), hst_record_free);
    json_t *const machines = json_array();
    bool ok = json_object_set_new(manifest, "shard_machines", machines) == 0 &&
              json_object_set_new(manifest, "shard",
                                  json_pack("{s:i, s:i}", "index", 0, "count", 1)) == 0 &&
              json_object_set_new(manifest, "study", cli_study_to_json(&self->merged)) == 0;
    for (size_t i = 0; ok && i < self->count; i++) {
        ok = json_array_append(machines, json_object_get(self->parts[i].manifest, "machine")) == 0;
    }
    return ok ? manifest : NULL;
}

static bool write_section(const merger *self, const char *folder, size_t index, bool *negative,
                          hst_error *error) {
    const cli_section *const section = &self->merged.sections[index];
    json_t *const records = json_array_get(self->records, index);
    const char *const path = cli_journal_path(folder, section->name, self->arena, error);
    hst_buffer journal = {0};
    for (size_t cell = 0; cell < section->cells; cell++) {
        hst_journal_line(&journal, cell, json_array_get(records, cell));
    }
    const bool ok = path != NULL && hst_file_write(path, &journal, error) &&
                    cli_output_section(folder, section, records, negative, error);
    hst_buffer_free(&journal);
    return ok;
}

static cli_exit run(const cli_args *args, hst_arena *arena, hst_error *error) {
    const char *const folder = cli_text(args, &cli_opt_output);
    if (folder == NULL || cli_operands(args).count == 0) {
        hst_error_set(error, HST_INVALID, "name the folders: haystat merge -o DIR SHARD_DIR...");
        return CLI_ERROR;
    }
    merger self = {.arena = arena};
    bool occupied = false;
    bool negative = false;
    hst_error_memory(error); /* the cause of any failure that gives none */
    bool ok = read_parts(&self, cli_operands(args), error) && merge_sections(&self, error);
    const json_t *const manifest = ok ? merged_manifest(&self) : NULL;
    ok =
        manifest != NULL && cli_output_claim(folder, arena, &occupied, error) &&
        (!occupied || HST_FAIL(error, HST_INVALID, "%s is not empty; name a new folder", folder)) &&
        cli_output_start(folder, manifest, arena, error);
    for (size_t i = 0; ok && i < self.merged.count; i++) {
        ok = write_section(&self, folder, i, &negative, error);
    }
    return !ok || !cli_output_report(folder, error) ? CLI_ERROR
           : negative                               ? CLI_NEGATIVE
                                                    : CLI_SUCCESS;
}

const cli_command cli_merge = {
    .name = "merge",
    .operands = "SHARD_DIR...",
    .summary = "join the shards of a run",
    .description =
        "Joins the folders that `run --shard` wrote. Counts and validations come out byte "
        "for byte as from a single run. Timings from different CPUs are kept apart.",
    .examples = "haystat merge -o results/whole parts/*\n",
    .options = {(const cli_use[]){{&cli_opt_output, NULL}, {0}}},
    .run = run,
};
