/* Replacing the leftmost non-overlapping matches. */
#include "base/buffer.h"

typedef struct replacer {
    hst_bytes text;
    size_t m;
    hst_bytes replacement;
    size_t copied; /* the text before this is dealt with */
    hst_buffer out;
} replacer;

static bool replace_match(void *context, size_t offset, size_t index) {
    (void)index;
    replacer *const self = context;
    if (offset >= self->copied) {
        hst_buffer_add(&self->out, self->text.data + self->copied, offset - self->copied);
        hst_buffer_add(&self->out, self->replacement.data, self->replacement.size);
        self->copied = offset + self->m;
    }
    return !self->out.failed;
}

uint8_t *hst_replace(hst_bytes text, hst_bytes pattern, hst_bytes replacement, size_t *size,
                     hst_error *error) {
    if (pattern.size == 0) {
        hst_error_set(error, HST_INVALID, "the pattern to replace is empty");
        return NULL;
    }
    hst_matcher *const matcher = hst_matcher_open(NULL, error);
    hst_searcher *const searcher =
        matcher != NULL ? hst_prepare(matcher, pattern.data, pattern.size, error) : NULL;
    replacer self = {text, pattern.size, replacement, 0, {0}};
    if (searcher != NULL && hst_buffer_reserve(&self.out, text.size) && text.size > 0) {
        hst_find_all(searcher, text.data, text.size, replace_match, &self);
        hst_buffer_add(&self.out, text.data + self.copied, text.size - self.copied);
    }
    hst_searcher_free(searcher);
    hst_matcher_close(matcher);
    if (!hst_buffer_ok(&self.out, error)) {
        hst_buffer_free(&self.out);
    }
    *size = self.out.size;
    return (uint8_t *)self.out.data;
}
