#include "bench/search/trace.h"

#include <inttypes.h>
#include <string.h>

typedef struct drawing {
    hst_buffer *out;
    hst_bytes pattern;
    size_t n;
    bool strayed; /* a plug-in has named a position outside the text */
    bool only_first;
    bool open; /* a window has been announced and not yet drawn */
    bool matched;
    size_t position;
    char marks[HST_LONGEST_TRACE + 1];
} drawing;

/* One column for each byte. */
static void draw_symbols(hst_buffer *out, size_t indent, hst_bytes symbols) {
    hst_buffer_printf(out, "%*s", (int)indent, "");
    for (size_t i = 0; i < symbols.size; i++) {
        const uint8_t symbol = symbols.data[i];
        hst_buffer_add_char(out, (char)(symbol >= ' ' && symbol <= '~' ? symbol : '?'));
    }
}

/* `next` is the next window's position, or 0 where there is none. */
static void draw_window(drawing *self, size_t next) {
    size_t end = HST_LONGEST_TRACE;
    while (end > 0 && self->marks[end - 1] == ' ') {
        end--;
    }
    if (self->open) {
        draw_symbols(self->out, self->position, self->pattern);
        hst_buffer_printf(self->out, "   at %zu%s", self->position, self->matched ? ": match" : "");
        if (next > 0) {
            hst_buffer_printf(self->out, ", shift %td", (ptrdiff_t)(next - self->position));
        }
        hst_buffer_add_char(self->out, '\n');
    }
    if (end > 0) {
        hst_buffer_printf(self->out, "%.*s\n", (int)end, self->marks);
    }
    memset(self->marks, ' ', HST_LONGEST_TRACE);
    self->matched = false;
}

static void observe(void *context, const hst_event *event) {
    drawing *const self = context;
    if (event->position >= self->n + (event->kind == HST_EVENT_WINDOW)) {
        self->strayed = true;
    } else if (event->kind == HST_EVENT_WINDOW) {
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
    if (offset > self->n) {
        self->strayed = true;
        return false;
    }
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

bool hst_draw_trace(const hst_trace *trace, hst_buffer *out, uint64_t *matches, hst_error *error) {
    const hst_matcher *const matcher = trace->matcher;
    if (hst_matcher_builds(matcher, false).counted == NULL) {
        return HST_FAIL(error, HST_INVALID, "%s is only timed, so it has no trace; try -a naive",
                        matcher->name);
    }
    drawing self = {.out = out,
                    .pattern = trace->pattern,
                    .n = trace->text.size,
                    .only_first = trace->only_first};
    hst_probe probe = {.observe = observe, .context = &self};
    memset(self.marks, ' ', HST_LONGEST_TRACE);
    draw_symbols(out, 0, trace->text);
    hst_buffer_add_char(out, '\n');
    *matches += hst_search(trace->searcher, trace->text.data, trace->text.size,
                           &(hst_sink){take_match, &self}, &probe);
    if (self.strayed) {
        return HST_FAIL(error, HST_INVALID,
                        "%s goes outside the text; `haystat verify` may show where", matcher->name);
    }
    draw_window(&self, 0);
    hst_buffer_printf(out, "matches: %" PRIu64, probe.counts.matches);
    for (hst_counter counter = HST_WINDOWS; counter < HST_COUNTERS; counter++) {
        if (hst_matcher_counts(matcher, counter)) {
            hst_buffer_printf(out, ", %s: %" PRIu64, hst_counter_name(counter),
                              probe.counts.of[counter]);
        }
    }
    hst_buffer_add_string(out, "   (= equal, x different, ^ only read)\n");
    return hst_buffer_ok(out, error);
}
