/* `haystat verify`: each matcher is a cell, and its record is its review put into words. */
#include "bench/verify/verify.h"
#include "bench/experiments/options/lineup.h"
#include "bench/experiments/options/shared.h"
#include "bench/experiments/registry.h"
#include "bench/experiments/verify/record.h"
#include "bench/plugins/plugin.h"

#include <inttypes.h>

/* Linux passes no longer word to a program than 128 KiB, and few would paste one of this length. */
enum { LONGEST_CASE_WORD = 1 << 14 };

static const hst_option one_case = {.name = "case",
                                    .kind = HST_OPTION_TEXT,
                                    .value_name = "CASE",
                                    .help = "try only this case, as a failure prints it"};
static const hst_option max_time = {.name = "max-time",
                                    .kind = HST_OPTION_REAL,
                                    .value_name = "SECONDS",
                                    .help = "how long to wait for one search",
                                    .low = 0.01,
                                    .high = 3600};

typedef struct verify_plan {
    const hst_args *args;
    hst_arena *arena;
    hst_lineup lineup;
    hst_case given;
    hst_suite suite; /* made when the first cell needs it */
    bool has_suite;
} verify_plan;

static bool make_plan(const hst_planning *planning, void **plan, size_t *cells, hst_error *error) {
    const hst_args *const args = planning->args;
    verify_plan *const self = *plan = hst_arena_alloc(planning->arena, 1, sizeof *self);
    if (self == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    self->args = args;
    self->arena = planning->arena;
    if (hst_arg_has(args, &one_case)) {
        if (!hst_case_read(hst_arg_text(args, &one_case), &self->given, self->arena, error)) {
            return HST_FAIL_AT(args, &one_case, error);
        }
        self->suite = hst_suite_of(&self->given);
        self->has_suite = true;
    }
    const bool ok = hst_open_lineup(planning, HST_NEED_ANSWERS, &self->lineup, error);
    *cells = self->lineup.count;
    return ok;
}

static double describe(const void *plan, size_t cell, hst_buffer *name) {
    const double usual_seconds = 0.5;
    hst_buffer_add_string(name, ((const verify_plan *)plan)->lineup.labels[cell]);
    return usual_seconds;
}

static void add_quoted(hst_buffer *out, const char *flag, const char *word) {
    hst_buffer_printf(out, " %s '", flag);
    for (; *word != '\0'; word++) {
        if (*word == '\'') {
            hst_buffer_add_string(out, "'\\'");
        }
        hst_buffer_add_char(out, *word);
    }
    hst_buffer_add_char(out, '\'');
}

/* One case if that fails every time; otherwise the whole run, which meets many. */
static void add_repeat(const verify_plan *self, size_t cell, const hst_review *review,
                       hst_buffer *out) {
    const char *const file = self->lineup.files[cell];
    hst_buffer_add_string(out, "haystat verify");
    if (file == NULL) {
        add_quoted(out, "-a", self->lineup.at[cell]->name);
    } else {
        add_quoted(out, "--plugin", file);
    }
    if (hst_arg_has(self->args, &hst_opt_cflags)) {
        add_quoted(out, "--cflags", hst_arg_text(self->args, &hst_opt_cflags));
    }
    if (hst_arg_given(self->args, &max_time)) {
        hst_buffer_printf(out, " --max-time %g", hst_arg_real(self->args, &max_time));
    }
    const size_t start = out->size;
    hst_buffer_add_string(out, " --case ");
    hst_case_write(&review->failing, out);
    const bool repeats = review->steadiness == HST_STEADY || review->steadiness == HST_ON_LITTER;
    if (!self->suite.is_given && (!repeats || out->size - start > LONGEST_CASE_WORD)) {
        hst_buffer_truncate(out, start);
        hst_buffer_printf(out, " --seed %" PRIu64, hst_arg_count(self->args, &hst_opt_seed));
    }
}

static void start_remark(hst_buffer *note) {
    hst_buffer_add_string(note, note->size > 0 ? "; " : "");
}

static void add_note(const hst_review *review, double max_seconds, hst_buffer *note) {
    static const char *const unsteady[] = {
        [HST_ON_LITTER] = "it reads a variable that it has not set",
        [HST_BY_CHANCE] = "the same case fails only now and then",
        [HST_ON_HISTORY] = "the case fails only after other searches"};
    if (review->fault == HST_HANG) {
        hst_buffer_printf(note, "no answer in %g s",
                          (review->steadiness == HST_ON_HISTORY ? 1 : HST_HANG_PATIENCE) *
                              max_seconds);
    } else if (review->fault != HST_PASSED && review->class_tried > 0) {
        hst_buffer_printf(note, "fails %zu of %zu %s cases", review->class_failed,
                          review->class_tried, hst_reach_name(review->reach));
    }
    if (review->fault != HST_PASSED && review->steadiness != HST_STEADY) {
        start_remark(note);
        hst_buffer_printf(note, "comes and goes: %s", unsteady[review->steadiness]);
    }
    if (review->fault == HST_PASSED && review->unchecked > 0) {
        hst_buffer_printf(note, "slow: %zu cases were left unchecked (see --max-time)",
                          review->unchecked);
    } else if (review->slowest > 0) {
        start_remark(note);
        hst_buffer_printf(note, "slow: a case took %.2g s", review->slowest);
    }
    if (review->quadratic) {
        start_remark(note);
        hst_buffer_add_string(note, "quadratic on repetitive text");
    }
}

/* The fault on exact, read-only text, if a provision other than alignment is needed. */
static const char *without_padding(const hst_review *review) {
    for (hst_provision provision = HST_PADDING_AFTER; provision < HST_PROVISIONS; provision++) {
        if (hst_is_fault(review->without[provision])) {
            return hst_fault_name(review->without[provision]);
        }
    }
    return NULL;
}

static const char *status_of(const hst_review *review) {
    if (review->fault != HST_PASSED) {
        return hst_fault_name(review->fault);
    }
    if (review->passed == 0 && review->unchecked + review->declined > 0) {
        return review->unchecked > 0 ? "too slow" : "declines every case";
    }
    if (without_padding(review) != NULL) {
        return "ok with padding";
    }
    return hst_is_fault(review->without[HST_ALIGNMENT]) ? "ok if aligned" : "ok";
}

/* Moves a buffer's contents into the arena. */
static const char *keep(hst_buffer *buffer, hst_arena *arena) {
    const char *const kept =
        buffer->failed ? NULL : hst_arena_copy(arena, buffer->data, buffer->size);
    hst_buffer_free(buffer);
    return kept;
}

static bool put_in_words(const verify_plan *self, size_t cell, const hst_review *review,
                         hst_verify_record *record, hst_arena *arena) {
    hst_buffer words = {0};
    record->status = status_of(review);
    record->needs = review->needs;
    record->without_padding = hst_is_smart(self->lineup.at[cell]) ? without_padding(review) : NULL;
    record->passed = review->passed;
    record->declined = review->declined;
    add_note(review, hst_arg_real(self->args, &max_time), &words);
    record->note = keep(&words, arena);
    if (review->fault == HST_PASSED) {
        return record->note != NULL;
    }
    record->reach = hst_reach_name(review->reach);
    record->pattern = review->failing.pattern;
    record->text = review->failing.text;
    add_repeat(self, cell, review, &words);
    record->repeat = keep(&words, arena);
    const bool ok = record->note != NULL && record->repeat != NULL;
    if (ok) {
        hst_tell(hst_args_listener(self->args), "%s: %s. To repeat it: %s", record->matcher,
                 record->status, record->repeat);
    }
    return ok;
}

static void *measure(void *plan, const hst_piece *piece, hst_arena *arena, hst_error *error) {
    verify_plan *const self = plan;
    const hst_matcher *const matcher = self->lineup.at[piece->cell];
    hst_verify_record *const record = hst_arena_alloc(arena, 1, sizeof *record);
    hst_error why;
    hst_error_memory(error); /* unless there is another cause */
    if (record == NULL) {
        return NULL;
    }
    record->matcher = self->lineup.labels[piece->cell];
    record->status = hst_plugin_failure(matcher, &why);
    if (record->status != NULL) {
        record->note = hst_arena_printf(arena, "%s", why.message);
        return record;
    }
    self->has_suite =
        self->has_suite ||
        hst_suite_new(&self->suite, hst_arg_count(self->args, &hst_opt_seed), self->arena, error);
    hst_review review;
    return self->has_suite &&
                   hst_verify(matcher, &self->suite, hst_arg_real(self->args, &max_time), &review,
                              arena, error) &&
                   put_in_words(self, piece->cell, &review, record, arena)
               ? record
               : NULL;
}

const hst_experiment hst_verify_experiment = {
    .name = "verify",
    .options = {hst_lineup_options,
                (const hst_option_use[]){
                    {&one_case, NULL}, {&max_time, "2"}, {&hst_opt_seed, HST_DEFAULT_SEED}, {0}}},
    .sharding = HST_BY_CELLS,
    .plan = make_plan,
    .describe = describe,
    .measure = measure,
    .summarise = hst_verify_summarise,
    .encode = hst_verify_encode,
    .decode = hst_verify_decode,
};
