/* Every lane does what the counted naive matcher does, on the digits of its own trial's streams. A
 * mask is -1 where it holds, so subtracting it counts. */
#include "bench/trials/lane_trials.h"

#include "generators/lanes.h"

enum { ROOM = 192, WINDOWS_A_ROUND = 16 };

/* The digits of one stream for each lane, drawn a word at a time. */
typedef struct digits {
    lanes at[ROOM];
    lanes counter[4];
    lanes words[4];
    size_t count;
    uint64_t word;
    hst_key key;
} digits;

static inline void restart(digits *self, uint64_t first_trial) {
    lanes_count_from(first_trial, &self->counter[2], &self->counter[3]);
    self->count = 0;
    self->word = 0;
}

/* Makes sure of `wanted` digits. The last word of the `final` ones is left half done. */
static inline void draw(digits *self, const hst_radix *radix, size_t wanted, bool final) {
    const uint32_t r = radix->r;
    size_t count = self->count;
    for (; count < wanted; self->word++) {
        if (self->word % 4 == 0) {
            self->counter[0] = lanes_of((uint32_t)(self->word / 4));
            self->counter[1] = lanes_of((uint32_t)(self->word >> 34));
            lanes_draw(&self->key, radix, self->counter, self->words);
        }
        lanes fraction = self->words[self->word % 4];
        const size_t whole = count + radix->per_word;
        for (const size_t end = final && wanted < whole ? wanted : whole; count < end; count++) {
            self->at[count] = lanes_next_digit(&fraction, r);
        }
    }
    self->count = count;
}

typedef struct searches {
    lanes going;
    lanes windows;
    lanes comparisons; /* beyond each window's first */
} searches;

static inline __attribute__((always_inline)) searches examine(searches lane, const lanes *text,
                                                              const lanes *pattern, size_t m,
                                                              size_t stride, size_t windows) {
    for (; windows > 0; windows--, text += stride) {
        lanes matching = lane.going & (lanes)(text[0] == pattern[0]);
        lane.windows -= lane.going;
        for (size_t j = 1; j < m; j++) {
            lane.comparisons -= matching;
            matching &= (lanes)(text[j] == pattern[j]);
        }
        lane.going ^= matching;
    }
    return lane;
}

static searches search(digits *text, const lanes *pattern, const hst_workload *workload,
                       size_t stride) {
    const size_t m = workload->m;
    const size_t round = stride == 1 ? WINDOWS_A_ROUND : (ROOM - 32) / m;
    searches lane = {.going = lanes_of(UINT32_MAX)};
    for (uint64_t left = workload->n - m + 1;;) {
        const size_t windows = left < round ? (size_t)left : round;
        left -= windows;
        draw(text, &workload->random->radix, (windows - 1) * stride + m, left == 0);
        /* The classic length gets a loop of its own, with the pattern in registers. */
        lane = m == 4 ? examine(lane, text->at, pattern, 4, stride, windows)
                      : examine(lane, text->at, pattern, m, stride, windows);
        if (left == 0 || !lanes_any(lane.going)) {
            return lane;
        }
        text->count -= windows * stride;
        memmove(text->at, text->at + windows * stride, text->count * sizeof(lanes));
    }
}

void VARIANT(hst_lane_trials)(const hst_first_match_trials *trials, hst_range range,
                              hst_first_match_tally *tally) {
    const hst_workload *const workload = trials->workload;
    const hst_text_model *const model = workload->random->model;
    digits text = {.key = hst_workload_stream(workload, HST_FOR_TEXT, 0).key};
    digits pattern = {.key = hst_workload_stream(workload, HST_FOR_PATTERN, 0).key};
    for (size_t j = 0; j < workload->pattern.size; j++) {
        pattern.at[j] = lanes_of(hst_digit_of(model, workload->pattern.data[j]));
    }
    hst_first_match_tally local = *tally; /* so that the sums stay in registers */
    for (uint64_t done = 0; done < range.count; done += LANES) {
        if (workload->pattern.size == 0) {
            restart(&pattern, range.first + done);
            draw(&pattern, &workload->random->radix, workload->m, true);
        }
        restart(&text, range.first + done);
        const searches lane =
            search(&text, pattern.at, workload, trials->independent ? workload->m : 1);
        for (size_t i = 0; i < LANES && done + i < range.count; i++) {
            hst_tally_trial(&local, lane.windows[i],
                            (uint64_t)lane.windows[i] + lane.comparisons[i], lane.going[i] == 0);
        }
    }
    *tally = local;
}
