/* `haystat model`: theory alone. */
#include "bench/experiments/options/shared.h"
#include "bench/experiments/registry.h"
#include "bench/experiments/theory.h"
#include "bench/experiments/untyped.h"

#include <math.h>

static double describe(const void *context, size_t cell, hst_buffer *name) {
    hst_name_workload(&((const hst_theory_plan *)context)->cells.at[cell], name);
    return 0.001;
}

static bool measure(void *context, size_t cell, hst_shard shard, const hst_progress *progress,
                    json_t *record, hst_error *error) {
    (void)shard;
    (void)progress;
    const hst_theory_plan *const self = context;
    return hst_record_models(&self->cells.at[cell], false,
                             hst_arg_flag(self->args, &hst_opt_distribution), record, error);
}

static void add_bins(json_t *record, hst_table *table) {
    json_t *const bins = json_object_get(record, "bins");
    double geometric = 0;
    double exact = 0;
    for (size_t i = 0; i < json_array_size(bins); i++) {
        json_t *const bin = json_array_get(bins, i);
        geometric += hst_record_real(bin, "geometric");
        exact += hst_record_real(bin, "exact");
        hst_table_add_row(table);
        hst_record_fill_row(record, table);
        hst_record_fill_row(bin, table);
        hst_table_put_real(table, "geometric_by", geometric);
        hst_table_put_real(table, "exact_by", exact);
    }
}

static bool summarise(const hst_args *args, json_t *records, hst_findings *findings,
                      hst_error *error) {
    (void)error;
    hst_table *const table = findings->table =
        hst_table_new(HST_MODEL_COLUMNS ",geometric_comparisons,text," HST_INPUT_COLUMNS ",note");
    findings->brief =
        "r,m,n,pattern,geometric_found=geometric P(found),exact_found=exact "
        "P(found),geometric_windows=geometric E[X],"
        "exact_windows=exact E[X],exact_windows_sd=exact sd,geometric_comparisons=m E[X]";
    hst_table_set_digits(table, "geometric_windows", 10);
    hst_table_set_digits(table, "exact_windows", 10);
    if (hst_arg_flag(args, &hst_opt_distribution)) {
        findings->details[0] = (hst_detail){
            "distribution",
            hst_table_new("r,m,n,pattern,x_low,x_high,geometric,geometric_by,exact,exact_by"),
            NULL};
    }
    for (size_t i = 0; i < json_array_size(records); i++) {
        json_t *const record = json_array_get(records, i);
        hst_table_add_row(table);
        hst_record_fill_row(record, table);
        add_bins(record, findings->details[0].table);
        if (isnan(hst_record_real(record, "exact_windows"))) {
            hst_add_cell_name(&findings->summary, record);
            hst_buffer_printf(&findings->summary, ": no exact value is within reach: %s.\n",
                              hst_table_text(table, i, "note"));
        }
    }
    return true;
}

HST_UNTYPED_HOOKS(measure, summarise)

const hst_experiment hst_model_experiment = {
    .name = "model",
    .options = {hst_model_options, (const hst_option_use[]){{&hst_opt_distribution, NULL}, {0}}},
    .sharding = HST_BY_CELLS,
    .plan = hst_plan_theory,
    HST_UNTYPED_MEMBERS,
};
