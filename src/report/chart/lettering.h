/* Text in a figure: how wide it will be, and how each medium needs it written. */
#ifndef HST_REPORT_CHART_LETTERING_H
#define HST_REPORT_CHART_LETTERING_H

#include "report/chart/chart.h"

typedef enum hst_medium {
    HST_MEDIUM_SVG,   /* the viewer finds the fonts */
    HST_MEDIUM_CAIRO, /* PNG and PDF, in the fonts that are installed here */
    HST_MEDIUM_LATEX,
    HST_MEDIUM_TERMINAL,
} hst_medium;

/* In points. A terminal's character counts as HST_CELL_WIDTH by HST_LINE_HEIGHT. */
enum { HST_FONT_SIZE = 8, HST_LINE_HEIGHT = 10, HST_CELL_WIDTH = 5 };

/* An estimate in points, which errs on the wide side. */
double hst_text_width(hst_medium medium, const char *text, double size);

/* Folds a text into lines of at most that width. */
hst_texts hst_text_fold(hst_scratch *scratch, hst_medium medium, const char *text, double size,
                        double width);

/* Shortens a text to that width, if it is wider. */
const char *hst_text_fit(hst_scratch *scratch, hst_medium medium, const char *text, double size,
                         double width);

/* LaTeX that sets the text, with the letters m, n, r, W and X as mathematics. */
const char *hst_text_latex(hst_scratch *scratch, const char *text, hst_type type);

/* What fontconfig has said of characters so far. It starts as {0}. */
typedef struct hst_fonts {
    hst_texts covered, lacking;
} hst_fonts;

/* The text, with <U+65E5> for each character that no installed font has: gnuplot would draw such a
 * one as a box larger than the plot. */
const char *hst_text_in_fonts(hst_scratch *scratch, hst_fonts *fonts, const char *text);

#endif
