/* The least of several noisy values tends to lie below the truth, the more so the larger the
 * family. Without the repetitions to choose on, the least is all there is. Then its interval is
 * stretched over the variants that tie with it, and a note says by how much it may flatter. */
#include "report/family.h"

#include "base/spelling.h"
#include "results/columns.h"

#include <fnmatch.h>
#include <math.h>
#include <string.h>

const hst_column hst_variant_column = {.name = "variant", .type = HST_TYPE_TEXT};

bool hst_name_fits(const char *name, const char *glob) {
    return hst_same_name(name, glob) || fnmatch(glob, name, FNM_CASEFOLD) == 0;
}

static bool is_member(const hst_family *family, const char *matcher) {
    for (size_t i = 0; i < family->globs.count; i++) {
        if (hst_name_fits(matcher, family->globs.at[i])) {
            return true;
        }
    }
    return false;
}

const char *hst_family_of(hst_families families, const char *matcher) {
    for (size_t i = 0; i < families.count; i++) {
        if (is_member(&families.at[i], matcher)) {
            return families.at[i].name;
        }
    }
    return NULL;
}

static bool read_family(const char *typed, hst_family *family, hst_arena *arena, hst_error *error) {
    char *rest = hst_arena_printf(arena, "%s", typed);
    const char **const globs = hst_arena_alloc(arena, strlen(typed), sizeof *globs);
    if (rest == NULL || globs == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    *family = (hst_family){.name = hst_trim(strsep(&rest, "=")), .globs.at = globs};
    while (rest != NULL) {
        globs[family->globs.count++] = hst_unquote(hst_trim(strsep(&rest, ",")));
    }
    return (family->name[0] != '\0' && family->globs.count > 0) ||
           HST_FAIL(error, HST_INVALID, "write NAME=GLOB, as in 'hc=hc*', not '%.80s'", typed);
}

static bool check_family(const hst_family *family, hst_families all, const hst_table *table,
                         hst_error *error) {
    bool any = false;
    for (size_t row = 0; row < hst_table_rows(table); row++) {
        const char *const matcher = hst_table_text(table, row, &hst_col_matcher);
        const char *const first = hst_family_of(all, matcher);
        if (first == NULL && hst_same_name(matcher, family->name)) {
            return HST_FAIL(error, HST_INVALID,
                            "'%.80s' is also a matcher outside the family; choose another name",
                            family->name);
        }
        if (is_member(family, matcher) && !hst_same_name(first, family->name)) {
            return HST_FAIL(error, HST_INVALID, "%.80s would be in two families, %.80s and %.80s",
                            matcher, first, family->name);
        }
        any = any || is_member(family, matcher);
    }
    return any || HST_FAIL(error, HST_INVALID, "no matcher in the results fits '%.80s'",
                           family->globs.at[0]);
}

bool hst_families_read(hst_strings typed, const hst_table *table, hst_families *families,
                       hst_arena *arena, hst_error *error) {
    *families = (hst_families){.at = hst_arena_alloc(arena, typed.count, sizeof *families->at),
                               .count = typed.count};
    bool ok = families->at != NULL || HST_FAIL_MEMORY(error);
    for (size_t i = 0; ok && i < typed.count; i++) {
        ok = read_family(typed.at[i], &families->at[i], arena, error);
    }
    for (size_t i = 0; ok && i < typed.count; i++) {
        ok = check_family(&families->at[i], *families, table, error);
    }
    return ok;
}

typedef struct folding {
    const hst_table *from;
    hst_table *into;
    const hst_column *by; /* lower is better */
    size_t doubtful;      /* cells in which the best of several that tie was taken */
    double most_doubt;    /* how much worse than shown, as a share, one of them may be */
} folding;

/* The member with the least value. Where none has one, the first that did not just decline. */
static size_t least_member(const folding *self, hst_rows members) {
    size_t best = 0;
    for (size_t i = 1; i < members.count; i++) {
        const double value = hst_rows_real(members, i, self->by);
        const double least = hst_rows_real(members, best, self->by);
        const bool declined =
            hst_same_name(hst_rows_text(members, best, &hst_col_status), "unsupported");
        if (value < least || (isnan(least) && (declined || !isnan(value)))) {
            best = i;
        }
    }
    return best;
}

static void stretch_over_ties(folding *self, hst_rows members, size_t best) {
    const double own_high = hst_rows_real(members, best, self->by->high);
    double high = own_high;
    bool tied = false;
    for (size_t i = 0; i < members.count; i++) {
        if (i != best && hst_rows_real(members, i, self->by->low) < own_high) {
            high = fmax(high, hst_rows_real(members, i, self->by->high));
            tied = true;
        }
    }
    if (tied) {
        hst_table_put_real(self->into, self->by->high, high);
        self->doubtful++;
        self->most_doubt =
            fmax(self->most_doubt, high / hst_rows_real(members, best, self->by) - 1);
    }
}

/* A family's row keeps no comparison that was made for one member. */
static void forget_comparisons(hst_table *table) {
    static const char *const names[] = {"standing", "ratio", "ratio_low", "ratio_high"};
    for (size_t i = 0; i < HST_LENGTH(names); i++) {
        const hst_column *const column = hst_table_find(table, names[i]);
        if (column != NULL) {
            hst_table_put_text(table, column, NULL);
        }
    }
}

static void add_family_row(folding *self, hst_rows members, const char *family) {
    const size_t best = least_member(self, members);
    const char *const variant = hst_rows_text(members, best, &hst_variant_column);
    hst_table_copy_row(self->into, self->from, members.at[best]);
    hst_table_put_text(self->into, &hst_col_matcher, family);
    if (!isnan(hst_rows_real(members, best, self->by)) && *variant == '\0') {
        hst_table_put_text(self->into, &hst_variant_column,
                           hst_rows_text(members, best, &hst_col_matcher));
    }
    stretch_over_ties(self, members, best);
    forget_comparisons(self->into);
}

/* Groups the rows as they will be once each member has its family's name. */
static bool group_by_family(hst_families families, const hst_table *table, hst_groups *groups,
                            hst_arena *arena, hst_error *error) {
    hst_table *const renamed = hst_arena_own(arena, hst_table_new(NULL), hst_table_free);
    hst_table_adopt_columns(renamed, table);
    for (size_t row = 0; row < hst_table_rows(table); row++) {
        const char *const family =
            hst_family_of(families, hst_table_text(table, row, &hst_col_matcher));
        hst_table_copy_row(renamed, table, row);
        if (family != NULL) {
            hst_table_put_text(renamed, &hst_col_matcher, family);
        }
    }
    hst_rows rows;
    return hst_table_ok(renamed, error) && hst_rows_all(renamed, &rows, arena, error) &&
           hst_rows_group(rows, hst_table_keys(renamed, NULL, arena), groups, arena, error);
}

bool hst_families_fold(hst_families families, const hst_column *value, hst_selection *selection,
                       hst_buffer *notes, hst_arena *arena, hst_error *error) {
    const hst_table *const from = selection->table;
    const bool timed = hst_table_has(from, &hst_col_search_ns);
    folding self = {.from = from,
                    .into = hst_arena_own(arena, hst_table_new(NULL), hst_table_free),
                    .by = timed ? &hst_col_search_ns : value};
    hst_groups groups;
    if (self.by->better != HST_LOWER_BETTER) {
        return HST_FAIL(error, HST_INVALID, "no variant is the best by %s; choose a cost or a time",
                        self.by->name);
    }
    if (!group_by_family(families, from, &groups, arena, error)) {
        return false;
    }
    hst_table_adopt_columns(self.into, from);
    if (!hst_table_has(self.into, &hst_variant_column)) {
        hst_table_add_column(self.into, &hst_variant_column);
    }
    for (size_t g = 0; g < groups.count; g++) {
        const hst_rows alike = {.table = from, .at = groups.at[g].at, .count = groups.at[g].count};
        const char *const family =
            hst_family_of(families, hst_rows_text(alike, 0, &hst_col_matcher));
        if (family != NULL) {
            add_family_row(&self, alike, family);
        }
        for (size_t i = 0; family == NULL && i < alike.count; i++) {
            hst_table_copy_row(self.into, from, alike.at[i]);
        }
    }
    if (self.doubtful > 0) {
        hst_buffer_printf(notes,
                          "In %zu cell%s a family shows the least of variants that tie, which "
                          "flatters it: the truth may be up to %.2g %% worse.\n",
                          self.doubtful, self.doubtful == 1 ? "" : "s", 100 * self.most_doubt);
    }
    *selection = (hst_selection){.table = self.into};
    return hst_table_ok(self.into, error);
}
