/* Each thread draws a piece, waits until the one before has gone, and hands over its own. A piece
 * of a Markov chain starts from a guess at the state, and is drawn again if the guess proves wrong.
 */
#include "bench/long_text.h"

#include "bench/parallel.h"

#include <pthread.h>
#include <stdatomic.h>

enum {
    PIECE = 1 << 19, /* fits the second-level cache, and outweighs waking a thread */
    RUN_UP = 4096    /* symbols in which a chain forgets where it began, if it ever does */
};

typedef struct pouring {
    const hst_workload *workload;
    hst_text_sink sink;
    hst_bytes planted;
    uint64_t place;  /* of the planted pattern */
    uint8_t *pieces; /* one for each thread */
    _Atomic uint64_t pieces_begun;
    pthread_mutex_t lock; /* guards the rest */
    pthread_cond_t turn_ended;
    uint64_t poured;      /* symbols */
    hst_random_text text; /* after those */
    bool failed;
} pouring;

/* The place after `offset` symbols. For a chain it is a guess, and `scratch` is written over. */
static hst_random_text guess_place(const hst_workload *workload, uint64_t offset,
                                   uint8_t *scratch) {
    hst_random_text text = hst_workload_text(workload, 0);
    if (offset == 0 || !hst_text_varies(workload) || workload->random->model->order == 0) {
        text.position = offset;
        return text;
    }
    text.position = offset - RUN_UP;
    hst_random_text_next(&text, RUN_UP, scratch);
    return text;
}

static void plant(const pouring *self, uint64_t offset, size_t count, uint8_t *piece) {
    const uint64_t end = self->place + self->planted.size;
    for (uint64_t i = self->place > offset ? self->place : offset; i < end && i < offset + count;
         i++) {
        piece[i - offset] = self->planted.data[i - self->place];
    }
}

/* Takes the first piece that no thread has begun, so that the one it waits for is under way. */
static bool pour_piece(void *context, unsigned worker, hst_range item, hst_error *error) {
    (void)item;
    pouring *const self = context;
    const hst_workload *const workload = self->workload;
    uint8_t *const piece = self->pieces + (size_t)worker * PIECE;
    const uint64_t offset = atomic_fetch_add(&self->pieces_begun, 1) * PIECE;
    const size_t count = workload->n - offset < PIECE ? (size_t)(workload->n - offset) : PIECE;
    hst_random_text text = guess_place(workload, offset, piece);
    const uint32_t guessed = text.state;
    hst_workload_next(workload, &text, count, piece);

    pthread_mutex_lock(&self->lock);
    while (self->poured < offset && !self->failed) {
        pthread_cond_wait(&self->turn_ended, &self->lock);
    }
    bool ok = true; /* the thread that failed has the error to tell */
    if (!self->failed) {
        if (guessed != self->text.state) {
            text = self->text;
            hst_workload_next(workload, &text, count, piece);
        }
        plant(self, offset, count, piece);
        ok = self->sink.take(self->sink.context, (hst_bytes){piece, count}, error);
        self->failed = !ok;
        self->poured += count;
        self->text = text;
    }
    pthread_mutex_unlock(&self->lock);
    pthread_cond_broadcast(&self->turn_ended);
    return ok;
}

bool hst_pour_text(const hst_workload *workload, unsigned threads, hst_text_sink sink,
                   hst_error *error) {
    const hst_range pieces = {0, workload->n / PIECE + (workload->n % PIECE != 0)};
    const unsigned workers = pieces.count < threads ? (unsigned)pieces.count : threads;
    const size_t planted = hst_sampler_plants(workload->sampler) ? workload->m : 0;
    hst_arena arena = {0};
    uint8_t *const pattern = hst_arena_alloc(&arena, planted, 1);
    pouring self = {.workload = workload,
                    .sink = sink,
                    .planted = {pattern, planted},
                    .place = hst_workload_place(workload, 0),
                    .pieces = hst_arena_alloc(&arena, workers, PIECE),
                    .lock = PTHREAD_MUTEX_INITIALIZER,
                    .turn_ended = PTHREAD_COND_INITIALIZER};
    const bool ok =
        ((pattern != NULL && self.pieces != NULL) || HST_FAIL_MEMORY(error)) &&
        (planted == 0 || hst_workload_patterns(workload, 0, (hst_records){0}, pattern, error)) &&
        hst_parallel_for(pieces, 1, workers, pour_piece, &self, NULL, error);
    hst_arena_free(&arena);
    return ok;
}

bool hst_pour_pattern(const hst_workload *workload, hst_text_sink sink, hst_error *error) {
    hst_arena arena = {0};
    hst_trial trial;
    const bool ok = hst_trials_new(&trial, 1, workload, &arena, error) &&
                    hst_trial_fill(&trial, workload, 0, error) &&
                    sink.take(sink.context, trial.patterns[0], error);
    hst_arena_free(&arena);
    return ok;
}
