#include "generators/corpus/records.h"

#include <stdarg.h>
#include <stdio.h>

/* An archive may have millions of members that each earn a note. */
enum { NOTES_ROOM = 1 << 14, NOTE_ROOM = 1 << 11 };

void hst_reader_note(const hst_reader *reader, const char *format, ...) {
    if (reader->notes == NULL || reader->notes->size >= NOTES_ROOM) {
        return;
    }
    char note[NOTE_ROOM];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note, sizeof note, format, arguments);
    va_end(arguments);
    hst_buffer_printf(reader->notes, "note: %s\n", note);
    if (reader->notes->size >= NOTES_ROOM) {
        hst_buffer_add_string(reader->notes, "note: any further notes are left out\n");
    }
}
