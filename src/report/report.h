/* The plots, tables and page of a results folder, made from its manifest and CSV files alone. */
#ifndef HST_REPORT_REPORT_H
#define HST_REPORT_REPORT_H

#include "base/buffer.h"

/* Writes plots/, tables/ and report.html afresh. What the user should know goes to `notes`. */
bool hst_report_build(const char *folder, hst_buffer *notes, hst_error *error);

#endif
