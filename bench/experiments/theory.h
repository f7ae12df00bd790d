/* The two models of a cell's first match: what `model` and `validate` share. */
#ifndef HST_BENCH_EXPERIMENTS_THEORY_H
#define HST_BENCH_EXPERIMENTS_THEORY_H

#include "bench/experiments/cell.h"
#include "stats/validation.h"

typedef struct hst_theory {
    hst_cell_facts cell;
    hst_first_match_law geometric;
    hst_first_match_law exact; /* NaN throughout where it is out of reach */
    const char *note;          /* and then, why */
} hst_theory;

typedef struct hst_theory_settings {
    bool independent; /* of the windows, which makes the geometric model the exact one */
    bool binned;      /* whether the laws get their bins */
} hst_theory_settings;

bool hst_theory_of(hst_theory *theory, const hst_workload *workload, hst_theory_settings settings,
                   hst_arena *arena, hst_error *error);

/* Start a row: of the main table, and of the distribution for one bin. */
void hst_theory_add_row(const hst_theory *theory, hst_table *table);
void hst_theory_add_bin(const hst_theory *theory, size_t bin, hst_table *table);

/* To and from members of a record's JSON. */
bool hst_theory_encode(const hst_theory *theory, json_t *json);
bool hst_theory_decode(hst_theory *theory, const json_t *json, hst_arena *arena, hst_error *error);

#endif
