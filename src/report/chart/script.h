/* A sheet as gnuplot's input: settings, then the scripts in plots/, and a file of data. */
#ifndef HST_REPORT_CHART_SCRIPT_H
#define HST_REPORT_CHART_SCRIPT_H

#include "report/chart/layout.h"

typedef struct hst_script {
    const char *stem;    /* it reads STEM.dat, and writes STEM.svg and so on */
    const char *formats; /* of svg, png, pdf, tex, text and colour-text, with spaces between */
    hst_fonts *fonts;    /* NULL to leave every character as it is */
} hst_script;

/* Writes STEM.gp and STEM.dat in a folder. */
void hst_script_write(hst_scratch *scratch, const hst_sheet *sheet, hst_script script,
                      const char *folder);

/* The gnuplot command that enters a folder. */
const char *hst_script_enter(hst_scratch *scratch, const char *folder);

#endif
