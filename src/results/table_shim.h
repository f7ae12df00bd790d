/* Lets callers that still spell columns as strings compile. Write no new ones. */
#ifndef HST_RESULTS_TABLE_SHIM_H
#define HST_RESULTS_TABLE_SHIM_H

hst_table *hst_shim_new(const char *columns);
hst_table *hst_shim_view(const hst_table *table, const char *columns);
void hst_shim_add_column(hst_table *table, const char *name);
void hst_shim_set_digits(hst_table *table, const hst_column *column, int digits);

#ifndef HST_NO_SHIM
static inline const hst_column *hst_shim_named(const char *name, hst_column *room) {
    room->name = name;
    return room;
}

static inline const hst_column *hst_shim_same(const hst_column *column, const hst_column *room) {
    (void)room;
    return column;
}

/* clang-format off */
#define HST_SHIM(x, text, typed) _Generic((x), char *: (text), const char *: (text), default: (typed))
#define HST_SHIM_COLUMN(c) HST_SHIM(c, hst_shim_named, hst_shim_same)(c, &(hst_column){0})
#define hst_table_new(l) HST_SHIM(l, hst_shim_new, hst_table_new)(l)
#define hst_table_view(t, ...) HST_SHIM((__VA_ARGS__), hst_shim_view, hst_table_view)(t, __VA_ARGS__)
#define hst_table_add_column(t, c) HST_SHIM(c, hst_shim_add_column, hst_table_add_column)(t, c)
#define hst_table_set_digits(t, c, d) hst_shim_set_digits(t, HST_SHIM_COLUMN(c), d)
#define hst_table_column_name(t, i) (hst_table_column(t, i)->name)
#define hst_table_put_text(t, c, ...) hst_table_put_text(t, HST_SHIM_COLUMN(c), __VA_ARGS__)
#define hst_table_put_bytes(t, c, ...) hst_table_put_bytes(t, HST_SHIM_COLUMN(c), __VA_ARGS__)
#define hst_table_put_count(t, c, ...) hst_table_put_count(t, HST_SHIM_COLUMN(c), __VA_ARGS__)
#define hst_table_put_real(t, c, ...) hst_table_put_real(t, HST_SHIM_COLUMN(c), __VA_ARGS__)
#define hst_table_put_cell(t, c, f, r, d) hst_table_put_cell(t, HST_SHIM_COLUMN(c), f, r, HST_SHIM_COLUMN(d))
#define hst_table_has(t, c) hst_table_has(t, HST_SHIM_COLUMN(c))
#define hst_table_mark(t, r, c) hst_table_mark(t, r, HST_SHIM_COLUMN(c))
#define hst_table_bytes(t, r, c) hst_table_bytes(t, r, HST_SHIM_COLUMN(c))
#define hst_table_text(t, r, c) hst_table_text(t, r, HST_SHIM_COLUMN(c))
#define hst_table_real(t, r, c) hst_table_real(t, r, HST_SHIM_COLUMN(c))
/* clang-format on */
#endif

#endif
