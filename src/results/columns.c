#include "results/columns.h"

#include "base/spelling.h"

#include <string.h>

#define COLUMN(id, ...) const hst_column hst_col_##id = {.name = #id, __VA_ARGS__};
#define COLUMN_OF(command, id, ...)                                                                \
    const hst_column hst_col_##command##_##id = {.name = #id, __VA_ARGS__};
#define LAYOUT(id, ...) const hst_layout hst_layout_##id = {__VA_ARGS__};
#include "results/columns/all.def"

const hst_layout *const hst_layouts[] = {
#define COLUMN(id, ...)
#define COLUMN_OF(command, id, ...)
#define LAYOUT(id, ...) &hst_layout_##id,
#include "results/columns/all.def" /* NOLINT(readability-duplicate-include) */
    NULL};

const hst_column *hst_columns_find(hst_columns columns, const char *name) {
    for (; columns != NULL && *columns != NULL; columns++) {
        if (strcmp((*columns)->name, name) == 0) {
            return *columns;
        }
    }
    return NULL;
}

static bool same_detail(const char *a, const char *b) {
    return a == NULL || b == NULL ? a == b : hst_same_name(a, b);
}

const hst_layout *hst_layout_find(const char *command, const char *detail) {
    for (const hst_layout *const *layout = hst_layouts; *layout != NULL; layout++) {
        if (hst_same_name((*layout)->command, command) && same_detail((*layout)->detail, detail)) {
            return *layout;
        }
    }
    return NULL;
}
