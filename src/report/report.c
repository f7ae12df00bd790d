#include "report/report.h"

#include "os/data.h"
#include "os/file.h"
#include "report/page.h"
#include "results/escape.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

/* No model describes a real text, so a gap here is a finding about the text and no fault. */
static void add_model_fit(hst_page *page, const hst_section *section) {
    static const char *const models[][2] = {
        {"uniform_cost", "uniform"}, {"fitted_cost", "fitted"}, {"markov_cost", "Markov"}};
    const hst_rows rows = hst_rows_with(page, section->table, "paired_cost");
    hst_table *const table = hst_table_new("input,counter,measured,uniform,fitted,Markov");
    double off[3] = {0};
    double counted[3] = {0};
    for (size_t i = 0; i < rows.count; i++) {
        hst_table_add_row(table);
        hst_table_put_text(table, "input",
                           hst_cell_name(page, (hst_rows){rows.table, rows.at + i, 1}, " "));
        hst_table_put_text(table, "counter", hst_word(rows, i, "counter"));
        hst_table_put_real(table, "measured", hst_value(rows, i, "paired_cost"));
        for (size_t k = 0; k < 3; k++) {
            const double percent =
                100 * (hst_value(rows, i, models[k][0]) / hst_value(rows, i, "paired_cost") - 1);
            hst_table_put_real(table, models[k][1], round(100 * percent) / 100);
            hst_table_set_digits(table, models[k][1], 3);
            off[k] += isnan(percent) ? 0 : fabs(percent);
            counted[k] += isnan(percent) ? 0 : 1;
        }
    }
    if (rows.count > 0) {
        hst_page_finding(
            page, section->name,
            hst_page_text(page,
                          "On this real text the uniform model is off by %.1f %% on average, the "
                          "fitted one by %.1f %% and the Markov chain by %.1f %%.",
                          off[0] / counted[0], off[1] / counted[1], off[2] / counted[2]));
    }
    hst_page_table(page, section->name, "models",
                   "How far each model's prediction is from the measured cost, in %", table);
}

static void add_section(hst_page *page, const hst_section *section) {
    static const char columns[] =
        "matcher,text,r,m,n,pattern,set_size,mode,status,trials,found_rate,mean_windows,geometric_"
        "windows,geometric_verdict,exact_windows,exact_verdict,"
        "matches,windows,reads,comparisons,exact_comparisons,comparisons_verdict,exact_method,"
        "spurious,predicted_spurious,mean,variance,rate,method,"
        "prepare_ns,search_ns,search_ns_low,search_ns_high,gb_per_s,note";
    hst_page_element(&page->body, "h2",
                     hst_page_text(page, "%s (%s)", section->name, section->command));
    if (section->table == NULL) {
        hst_page_finding(page, section->name,
                         "This section is not finished; `haystat run --resume` or `haystat merge` "
                         "completes it.");
        return;
    }
    if (*section->summary != '\0') {
        hst_page_finding(page, section->name, section->summary);
    }
    if (*section->cpu != '\0') {
        hst_page_element(&page->body, "p", hst_page_text(page, "Timed on %s.", section->cpu));
    }
    hst_add_plots(page, section);
    if (strcmp(section->command, "bench") == 0) {
        hst_add_standings(page, section);
    }
    add_model_fit(page, section);
    hst_page_table(page, section->name, "results",
                   hst_page_text(page, "The results; %s.csv has every column", section->name),
                   hst_table_view(section->table, columns));
}

static void add_asset(hst_page *page, hst_buffer *html, const char *tag, const char *name) {
    const char *const path = hst_data_path(page->arena, name, &page->failure);
    hst_buffer_printf(html, "<%s>\n", tag);
    if (path != NULL) {
        hst_file_read(path, 1 << 20, html, &page->failure);
    }
    hst_buffer_printf(html, "</%s>\n", tag);
}

static void write_page(hst_page *page) {
    const json_t *const manifest = page->results->manifest;
    hst_buffer html = {0};
    hst_buffer_add_string(
        &html, "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta "
               "name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>");
    hst_escape_html(&html, hst_bytes_of(page->results->title));
    hst_buffer_add_string(&html, "</title>\n");
    add_asset(page, &html, "style", "report/report.css");
    hst_page_element(&html, "h1", page->results->title);
    hst_page_element(&html, "p",
                     hst_page_text(page,
                                   "haystat %s (%s), %s, on %s with %s. manifest.json has the "
                                   "whole study, its seed and its inputs' checksums.",
                                   hst_manifest_fact(manifest, "build", "version"),
                                   hst_manifest_fact(manifest, "build", "commit"),
                                   hst_manifest_fact(manifest, "build", "compiler"),
                                   hst_manifest_fact(manifest, "machine", "cpu"),
                                   hst_manifest_fact(manifest, "machine", "isa")));
    hst_buffer_printf(&html, "<h2>Findings</h2>\n<ul>\n%s</ul>\n%s",
                      hst_buffer_string(&page->findings), hst_buffer_string(&page->body));
    add_asset(page, &html, "script", "report/report.js");
    if (page->failure.status == HST_OK && hst_buffer_ok(&page->findings, &page->failure) &&
        hst_buffer_ok(&page->body, &page->failure)) {
        hst_file_write(hst_page_text(page, "%s/report.html", page->results->path), &html,
                       &page->failure);
    }
    hst_buffer_free(&html);
}

/* Removes what an earlier report wrote, which has a number in front, and a link in the folder's
 * place. Files that the user has put there stay. */
static void clear_folder(hst_page *page, const char *name) {
    const char *const folder = hst_page_text(page, "%s/%s", page->results->path, name);
    unlink(folder);
    const char *const *files = hst_folder_make(folder, &page->failure)
                                   ? hst_folder_list(folder, page->arena, &page->failure)
                                   : NULL;
    for (; files != NULL && *files != NULL; files++) {
        const size_t digits = strspn(*files, "0123456789");
        if (digits >= 2 && (*files)[digits] == '-') {
            unlink(hst_page_text(page, "%s/%s", folder, *files));
        }
    }
}

bool hst_report_build(const char *folder, hst_buffer *notes, hst_error *error) {
    hst_results *const results = hst_results_open(folder, error);
    if (results == NULL) {
        return false;
    }
    hst_page page = {.results = results, .arena = &results->arena, .notes = notes};
    clear_folder(&page, "plots");
    clear_folder(&page, "tables");
    if (results->warnings.size > 0) {
        hst_buffer_add_string(notes, results->warnings.data);
        hst_page_finding(&page, "The tables were edited", results->warnings.data);
    }
    hst_add_rules(&page);
    for (size_t i = 0; i < results->section_count; i++) {
        add_section(&page, &results->sections[i]);
    }
    write_page(&page);
    hst_buffer_free(&page.findings);
    hst_buffer_free(&page.body);
    hst_results_close(results);
    return page.failure.status == HST_OK ||
           HST_FAIL(error, page.failure.status, "%s", page.failure.message);
}
