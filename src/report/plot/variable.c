#include "report/plot/variable.h"

#include "base/spelling.h"

#include <math.h>
#include <string.h>

/* What the columns' declarations do not say. */
typedef struct lore {
    const hst_column *column;
    const char *name; /* where the heading is too terse for an axis */
    const hst_approximation *approximation;
    const char *claimed_as; /* the quantity of a claim about it, if not the column's name */
    bool computed;
} lore;

static lore lore_of(const hst_column *column) {
    static const char windows[] = "mean windows examined, E[X]";
    static const char found[] = "chance of a match, P(found)";
    static const hst_approximation of_windows = {&hst_col_geometric_windows, "formula",
                                                 "the formula"};
    static const hst_approximation of_found = {&hst_col_geometric_found, "formula", "the formula"};
    static const hst_approximation of_comparisons = {&hst_col_geometric_comparisons, "m E[X]",
                                                     "the formula's upper bound, m E[X]"};
    static const hst_approximation of_spurious = {
        &hst_col_predicted_spurious, "W / Q",
        "what an ideal hash with the same modulus would give"};
    static const hst_approximation of_variance = {&hst_col_binomial_variance, "binomial",
                                                  "what independent windows would give"};
    static const lore known[] = {
        {.column = &hst_col_r, .name = "alphabet size r"},
        {.column = &hst_col_m, .name = "pattern length m"},
        {.column = &hst_col_n, .name = "text length n"},
        {.column = &hst_col_set_size, .name = "patterns in the set"},
        {.column = &hst_col_mean_windows,
         .name = windows,
         .approximation = &of_windows,
         .claimed_as = "windows"},
        {.column = &hst_col_exact_windows,
         .name = windows,
         .approximation = &of_windows,
         .claimed_as = "windows",
         .computed = true},
        {.column = &hst_col_found_rate,
         .name = found,
         .approximation = &of_found,
         .claimed_as = "found"},
        {.column = &hst_col_exact_found,
         .name = found,
         .approximation = &of_found,
         .claimed_as = "found",
         .computed = true},
        {.column = &hst_col_mean_comparisons,
         .name = "comparisons",
         .approximation = &of_comparisons,
         .claimed_as = "comparisons"},
        {.column = &hst_col_spurious, .approximation = &of_spurious},
        {.column = &hst_col_geometric_windows, .computed = true},
        {.column = &hst_col_geometric_found, .computed = true},
        {.column = &hst_col_mean, .computed = true},
        {.column = &hst_col_rate, .computed = true},
        {.column = &hst_col_variance, .approximation = &of_variance, .computed = true},
        {.column = &hst_col_least, .computed = true},
        {.column = &hst_col_most, .computed = true},
        {.column = &hst_col_most_rate, .computed = true},
    };
    for (size_t i = 0; i < HST_LENGTH(known); i++) {
        if (known[i].column == column) {
            return known[i];
        }
    }
    return (lore){.column = column};
}

static hst_point point_of(const hst_column *column, hst_rows rows, size_t i) {
    return (hst_point){.y = hst_rows_real(rows, i, column),
                       .low = hst_rows_real(rows, i, column != NULL ? column->low : NULL),
                       .high = hst_rows_real(rows, i, column != NULL ? column->high : NULL)};
}

/* A throughput's interval is that of its time, turned over. */
static hst_point throughput_at(hst_rows rows, size_t i) {
    const hst_point time = point_of(&hst_col_search_ns, rows, i);
    const double speed = hst_rows_real(rows, i, &hst_col_gb_per_s);
    return (hst_point){
        .y = speed, .low = speed * time.y / time.high, .high = speed * time.y / time.low};
}

/* Wilson's interval, which holds for rare matches too. */
static hst_point share_at(hst_rows rows, size_t i) {
    static const double z = 1.959963984540054; /* for 95 % */
    const double share = hst_rows_real(rows, i, &hst_col_found_rate);
    const double weight = z * z / hst_rows_real(rows, i, &hst_col_trials);
    const double reach = sqrt(weight * share * (1 - share) + weight * weight / 4);
    return (hst_point){.y = share,
                       .low = (share + weight / 2 - reach) / (1 + weight),
                       .high = (share + weight / 2 + reach) / (1 + weight)};
}

static bool is_claimed(const hst_column *column, hst_rows rows, size_t i) {
    const char *subject =
        lore_of(column).claimed_as != NULL ? lore_of(column).claimed_as : column->name;
    if (column == &hst_col_mean) {
        subject = hst_rows_text(rows, i, &hst_col_counter);
    }
    const char *const claimed = hst_rows_text(rows, i, &hst_col_claim_quantity);
    return *claimed != '\0' && hst_same_name(claimed, subject);
}

static hst_point source_at(const hst_column *column, hst_provenance source, hst_rows rows,
                           size_t i) {
    switch (source) {
    case HST_FROM_THEORY:
        return point_of(column->theory, rows, i);
    case HST_FROM_APPROXIMATION:
        return point_of(
            lore_of(column).approximation != NULL ? lore_of(column).approximation->column : NULL,
            rows, i);
    case HST_FROM_CLAIM:
        return point_of(is_claimed(column, rows, i) ? &hst_col_claim_value : NULL, rows, i);
    case HST_FROM_COLUMN:
        break;
    }
    if (column == &hst_col_found_rate) {
        return share_at(rows, i);
    }
    return column == &hst_col_gb_per_s ? throughput_at(rows, i) : point_of(column, rows, i);
}

hst_point hst_variable_at(hst_variable variable, hst_provenance source, hst_rows rows, size_t i) {
    const hst_point point = source_at(variable.column, source, rows, i);
    double origin = 0;
    double unit = 1;
    if (variable.measure == HST_PER_SYMBOL) {
        unit = hst_rows_real(rows, i, &hst_col_n);
    } else if (variable.measure == HST_FROM_FORMULA) {
        origin = source_at(variable.column, HST_FROM_APPROXIMATION, rows, i).y;
        unit = origin / 100;
    }
    return (hst_point){.y = (point.y - origin) / unit,
                       .low = (point.low - origin) / unit,
                       .high = (point.high - origin) / unit};
}

const hst_approximation *hst_approximation_of(hst_variable variable) {
    return lore_of(variable.column).approximation;
}

bool hst_is_theory(hst_variable variable) {
    return lore_of(variable.column).computed;
}

/* The results of `cost` are of whatever its rows have counted. */
static const char *counter_of(hst_rows rows) {
    const char *const counter = hst_rows_text(rows, 0, &hst_col_counter);
    return hst_rows_vary(rows, &hst_col_counter) || *counter == '\0' ? "cost" : counter;
}

static const char *subject_of(hst_scratch *scratch, const hst_column *column, hst_rows rows) {
    if (column == &hst_col_mean || column == &hst_col_rate) {
        return counter_of(rows);
    }
    if (column == &hst_col_least || column == &hst_col_most || column == &hst_col_most_rate) {
        return hst_scratch_text(scratch, "%s-case %s", column == &hst_col_least ? "best" : "worst",
                                counter_of(rows));
    }
    if (column == &hst_col_variance) {
        return hst_scratch_text(scratch, "variance of the %s", counter_of(rows));
    }
    return lore_of(column).name != NULL ? lore_of(column).name : hst_heading(column);
}

static bool is_rate(const hst_column *column) {
    return column == &hst_col_rate || column == &hst_col_most_rate;
}

static bool is_per_symbol(hst_variable variable) {
    return variable.measure == HST_PER_SYMBOL || is_rate(variable.column);
}

bool hst_is_read_rate(hst_variable variable, hst_rows rows) {
    const bool is_mean = variable.column == &hst_col_mean || variable.column == &hst_col_rate;
    return is_per_symbol(variable) &&
           hst_same_name(is_mean ? counter_of(rows) : variable.column->name, hst_col_reads.name);
}

const char *hst_variable_name(hst_scratch *scratch, hst_variable variable, hst_rows rows) {
    enum { LONGEST_NAME = 60 };
    const char *const subject = hst_say_briefly(
        scratch, hst_bytes_of(subject_of(scratch, variable.column, rows)), LONGEST_NAME);
    if (variable.measure == HST_FROM_FORMULA) {
        /* After the comma comes the symbol, such as E[X]. */
        const char *const comma = strrchr(subject, ',');
        return hst_scratch_text(scratch, "%s relative to the formula",
                                comma != NULL ? comma + 2 : subject);
    }
    return is_per_symbol(variable) ? hst_scratch_text(scratch, "%s per symbol", subject) : subject;
}

hst_axis hst_variable_axis(hst_scratch *scratch, hst_variable variable, hst_rows rows) {
    const hst_column *const column = variable.column;
    hst_axis axis = {.label = hst_variable_name(scratch, variable, rows),
                     .symbol = hst_say_briefly(scratch, hst_bytes_of(hst_heading(column)), 20)};
    if (variable.measure == HST_FROM_FORMULA) {
        axis.notation = HST_AS_PERCENT;
    } else if (column->role == HST_ROLE_KEY) {
        axis.notation = HST_AS_SIZE;
        axis.ticks_at_data = true;
        axis.whole = column->type == HST_TYPE_COUNT;
    } else if (column->unit != NULL && strcmp(column->unit, "ns") == 0) {
        axis.notation = HST_AS_TIME;
    } else if (column->unit != NULL && !is_rate(column)) {
        axis.label = hst_scratch_text(scratch, "%s (%s)", axis.label, column->unit);
    }
    return axis;
}

const hst_column *hst_claimed_column(hst_rows rows) {
    const hst_layout *const layout = hst_table_layout(rows.table);
    const hst_rows first = hst_subset_one(rows, 0);
    const hst_column *found = NULL;
    for (hst_columns column = layout != NULL ? layout->columns : HST_COLUMNS(NULL); *column != NULL;
         column++) {
        /* Measurements follow the theory that they go with. */
        if (is_claimed(*column, first, 0) && hst_table_has(rows.table, *column)) {
            found = *column;
        }
    }
    return found;
}
