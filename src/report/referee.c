#include "report/referee.h"

hst_referee hst_referee_of(hst_scratch *scratch, const hst_table *table,
                           const hst_table *repetitions) {
    hst_referee referee = {.scratch = scratch};
    hst_error cause;
    if (!hst_timings_read(table, repetitions, &referee.timings, &scratch->arena, &cause)) {
        hst_scratch_fail(scratch, &cause);
    }
    return referee;
}

hst_ranking hst_referee_rank(const hst_referee *referee, hst_rows rows) {
    hst_scratch *const scratch = referee->scratch;
    hst_ranking ranking = {0};
    hst_error cause;
    if (rows.count > 0 && scratch->failure.status == HST_OK &&
        !hst_rank(referee->timings, rows.at, rows.count, &ranking, &scratch->arena, &cause)) {
        hst_scratch_fail(scratch, &cause);
        return (hst_ranking){0};
    }
    return ranking;
}

const char *hst_ranking_caveat(const hst_ranking *ranking) {
    if (ranking->cells_left_out > 0) {
        return "Cases that were timed by haystat's earlier method are left out of the ranking.";
    }
    if (ranking->crowded) {
        return "Other work shared the processor's core during some timings, so intervals are wider "
               "and ties more common than on a quiet machine.";
    }
    return ranking->count > 0 && ranking->method == HST_ONE_PROCESS
               ? "These times are from haystat's earlier method, whose intervals are too narrow, "
                 "so a close win may be a tie."
               : "";
}
