/* gnuplot's SVG as part of the page: a third of its size, with each series named for the script. */
#ifndef HST_REPORT_PAGE_INLINE_H
#define HST_REPORT_PAGE_INLINE_H

#include "report/chart/layout.h"

/* Draws a sheet of one panel, and appends it to `out`. If `markers` is empty, it gets the
 * definitions that the panel refers to, which are the same for all. */
bool hst_inline_panel(hst_scratch *scratch, const hst_chart *chart, const hst_sheet *sheet,
                      hst_buffer *markers, hst_buffer *out, hst_error *error);

#endif
