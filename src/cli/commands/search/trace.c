#include "cli/commands/search/trace.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

typedef struct drawing {
    hst_bytes pattern;
    bool only_first;
    bool open; /* a window has been announced and not yet drawn */
    bool matched;
    size_t position;
    char marks[CLI_LONGEST_TRACE + 1];
} drawing;

/* One column for each byte. */
static void print_symbols(size_t indent, hst_bytes symbols) {
    printf("%*s", (int)indent, "");
    for (size_t i = 0; i < symbols.size; i++) {
        putchar(symbols.data[i] >= ' ' && symbols.data[i] <= '~' ? symbols.data[i] : '?');
    }
}

/* `next` is the next window's position, or 0 where there is none. */
static void draw_window(drawing *self, size_t next) {
    size_t end = CLI_LONGEST_TRACE;
    while (end > 0 && self->marks[end - 1] == ' ') {
        end--;
    }
    if (self->open) {
        print_symbols(self->position, self->pattern);
        printf("   at %zu%s", self->position, self->matched ? ": match" : "");
        if (next > 0) {
            printf(", shift %zu", next - self->position);
        }
        putchar('\n');
    }
    if (end > 0) {
        printf("%.*s\n", (int)end, self->marks);
    }
    memset(self->marks, ' ', CLI_LONGEST_TRACE);
    self->matched = false;
}

static void observe(void *context, const hst_event *event) {
    drawing *const self = context;
    if (event->kind == HST_EVENT_WINDOW) {
        draw_window(self, event->position);
        self->open = true;
        self->position = event->position;
    } else if (event->kind == HST_EVENT_COMPARE) {
        self->marks[event->position] = event->equal ? '=' : 'x';
    } else if (event->kind == HST_EVENT_READ && self->marks[event->position] == ' ') {
        self->marks[event->position] = '^';
    }
}

static bool take_match(void *context, size_t offset, size_t index) {
    drawing *const self = context;
    (void)index;
    /* A matcher that has no windows shows only its matches. */
    const bool unannounced = !self->open || self->position != offset;
    self->open = self->matched = true;
    self->position = offset;
    if (unannounced) {
        draw_window(self, 0);
        self->open = false;
    }
    return !self->only_first;
}

bool cli_trace(const hst_matcher *matcher, const hst_searcher *searcher, size_t m, hst_bytes text,
               bool only_first, uint64_t *matches, hst_error *error) {
    if (hst_matcher_builds(matcher, false).counted == NULL) {
        return HST_FAIL(error, HST_INVALID, "%s is only timed, so it has no trace; try -a naive",
                        matcher->name);
    }
    drawing self = {.pattern = {hst_searcher_pattern(searcher), m}, .only_first = only_first};
    hst_probe probe = {.observe = observe, .context = &self};
    memset(self.marks, ' ', CLI_LONGEST_TRACE);
    print_symbols(0, text);
    putchar('\n');
    *matches += hst_search(searcher, text.data, text.size, &(hst_sink){take_match, &self}, &probe);
    draw_window(&self, 0);
    printf("matches: %" PRIu64, probe.counts.matches);
    for (hst_counter counter = HST_WINDOWS; counter < HST_COUNTERS; counter++) {
        if (hst_matcher_counts(matcher, counter)) {
            printf(", %s: %" PRIu64, hst_counter_name(counter), probe.counts.of[counter]);
        }
    }
    puts("   (= equal, x different, ^ only read)");
    return true;
}
