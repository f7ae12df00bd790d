/* UTF-8. */
#ifndef HST_BASE_UTF8_H
#define HST_BASE_UTF8_H

#include "haystat.h"

/* The length, 1 to 4, of the character at the start of s; 0 where it is invalid or cut short. */
size_t hst_utf8_length(const uint8_t *s, size_t size);

/* The length of the longest prefix that is valid UTF-8. */
size_t hst_utf8_valid_prefix(const uint8_t *s, size_t size);

/* The number of characters in valid UTF-8. */
size_t hst_utf8_count(const uint8_t *s, size_t size);

/* The columns that valid UTF-8 takes in a terminal: two for East Asian characters and emoji, and
 * none for a combining accent. Unlike wcwidth it needs no locale. */
size_t hst_utf8_width(const uint8_t *s, size_t size);

/* The number of the character that starts s, whose length is known. */
uint32_t hst_utf8_code(const uint8_t *s, size_t length);

#endif
