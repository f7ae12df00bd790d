/* An axis as one panel has it: a range fitted to the data, and ticks that a person can read. */
#ifndef HST_REPORT_CHART_SCALE_H
#define HST_REPORT_CHART_SCALE_H

#include "report/chart/chart.h"

typedef struct hst_tick {
    double at;
    const char *text;
} hst_tick;

typedef struct hst_scale {
    double from, to; /* at the left or bottom, and at the right or top */
    bool log;
    HST_LIST_OF(hst_tick) ticks;
} hst_scale;

typedef enum hst_direction { HST_ALONG_X, HST_ALONG_Y } hst_direction;

/* The scale of a chart's panel, with room for about `most_ticks`. */
hst_scale hst_scale_fit(hst_scratch *scratch, const hst_chart *chart, size_t panel,
                        hst_direction direction, size_t most_ticks);

/* From a value to its share of the way along the axis, and back. */
double hst_scale_share(const hst_scale *scale, double value);
double hst_scale_value(const hst_scale *scale, double share);

#endif
