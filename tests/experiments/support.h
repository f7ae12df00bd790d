/* Running an experiment within the test's own process. */
#ifndef HST_TESTS_EXPERIMENTS_SUPPORT_H
#define HST_TESTS_EXPERIMENTS_SUPPORT_H

#include "bench/experiments/job.h"
#include "results/columns.h"
#include "tests/support/scenes.h"
#include "tests/support/test.h"

/* Measures an experiment that is given as on a command line, such as "count -a kmp -m 4". */
hst_ledger *measured(const char *command);

const hst_findings *summarised(const hst_ledger *ledger);

static inline const hst_table *table_from(const char *command) {
    return summarised(measured(command))->table;
}

/* Whether the first row's interval of a column holds a value. */
bool interval_holds(const hst_table *table, const hst_column *column, double value);

#endif
