#include "generators/corpus/detect.h"

#include "generators/corpus/lines.h"
#include "generators/corpus/packing.h"
#include "generators/corpus/residues.h"
#include "os/file.h"

#include <strings.h>

enum {
    MOST_TITLE_LINES = 20, /* beside any number of comments; more is a document */
    LONGER_THAN_WORDS = 30
};

static bool has_extension(const char *file, const char *const *extensions) {
    const char *const name = hst_path_name(file);
    const size_t end = hst_unpacked_name_length(name);
    for (; *extensions != NULL; extensions++) {
        const size_t length = strlen(*extensions);
        if (end > length && strncasecmp(name + end - length, *extensions, length) == 0) {
            return true;
        }
    }
    return false;
}

hst_text_format hst_format_by_name(const char *file) {
    static const char *const fasta[] = {".fa", ".fasta", ".fna", ".faa", ".fas", ".ffn", NULL};
    static const char *const fastq[] = {".fq", ".fastq", NULL};
    if (has_extension(file, fasta)) {
        return HST_TEXT_FASTA;
    }
    return has_extension(file, fastq) ? HST_TEXT_FASTQ : HST_TEXT_RAW;
}

/* Takes the next line that is not blank, without the white space around it; empty at the end. */
static hst_bytes take_line(hst_bytes *rest) {
    *rest = hst_after_space(*rest);
    hst_bytes line = {rest->data, hst_line_length(*rest)};
    *rest = hst_after(*rest, line.size);
    while (line.size > 0 && hst_is_space(line.data[line.size - 1])) {
        line.size--;
    }
    return line;
}

/* How surely lines are sequence, from least to most. */
typedef enum evidence { NOT_RESIDUES, WORD, CAPITALS, SEQUENCE } evidence;

static evidence evidence_of_line(hst_bytes line) {
    bool only_bases = true;
    bool only_capitals = true;
    for (size_t i = 0; i < line.size; i++) {
        const uint8_t c = line.data[i];
        if (!hst_is_residue(c)) {
            return NOT_RESIDUES;
        }
        only_bases = only_bases && strchr("ACGTUNacgtun-", c) != NULL;
        only_capitals = only_capitals && c < 'a';
    }
    if (only_bases || line.size >= LONGER_THAN_WORDS) {
        return SEQUENCE;
    }
    return only_capitals ? CAPITALS : WORD;
}

/* What stands above the first header. */
typedef struct heading {
    uint8_t header; /* '>' or '@'; 0 where none is near */
    size_t lines;
    bool has_title;    /* a line that is no comment */
    bool is_classic;   /* all lines start with FASTA's own comment sign */
    bool has_sequence; /* the text was cut out of the middle of a record */
    hst_bytes body;    /* what follows the header */
} heading;

/* `signs` are those that a header may start with. */
static heading find_heading(hst_bytes rest, const char *signs) {
    heading found = {.is_classic = true};
    size_t titles = 0;
    for (hst_bytes line; titles <= MOST_TITLE_LINES && (line = take_line(&rest)).size > 0;) {
        const uint8_t first = line.data[0];
        if (memchr(line.data, '\0', line.size) != NULL && found.lines > 0) {
            break;
        }
        if (first != '\0' && strchr(signs, first) != NULL) {
            found.header = first;
            found.body = rest;
            break;
        }
        found.lines++;
        found.is_classic = found.is_classic && first == ';';
        found.has_sequence = found.has_sequence ||
                             (first != '-' && first != '*' && evidence_of_line(line) == SEQUENCE);
        titles += !hst_starts_comment(first);
    }
    found.has_title = titles > 0;
    return found;
}

/* The best of the lines between the headers, unless one of them rules sequence out. */
static evidence evidence_of_fasta(hst_bytes rest) {
    evidence best = NOT_RESIDUES;
    for (hst_bytes line; (line = take_line(&rest)).size > 0;) {
        if (line.data[0] != '>' && !hst_starts_comment(line.data[0])) {
            const evidence found = evidence_of_line(line);
            if (found == NOT_RESIDUES) {
                return NOT_RESIDUES;
            }
            best = found > best ? found : best;
        }
    }
    return best;
}

/* Residues up to a + line, which the sample may not reach. Where `strictly`, the lines of a patch,
 * "@@ -1 +1 @@", "-a" and "+b", are not enough. */
static bool goes_on_as_fastq(hst_bytes rest, bool strictly, bool is_early) {
    size_t residues = 0;
    for (hst_bytes line; (line = take_line(&rest)).size > 0; residues += line.size) {
        if (line.data[0] == '+') {
            return !strictly || residues > 0;
        }
        const evidence found = evidence_of_line(line);
        if (found == NOT_RESIDUES || (strictly && (found < SEQUENCE || line.data[0] == '-'))) {
            return false;
        }
    }
    return residues > (is_early ? 0 : HST_SAMPLE_SIZE / 2);
}

/* The less a text starts as sequence files do, the more its lines must prove: a letter may quote a
 * line with > and end in "Thanks", and a log may have brought just "> make" and "ERROR" so far. */
static bool goes_on_as_sequences(const heading *top, bool is_early) {
    if (top->header == '@') {
        return goes_on_as_fastq(top->body, is_early || !top->is_classic, is_early);
    }
    evidence needed = top->is_classic ? WORD : CAPITALS;
    needed = is_early ? SEQUENCE : needed;
    return top->header == '>' && evidence_of_fasta(top->body) >= needed;
}

static hst_text_form form_of_sequences(const hst_reader *reader, hst_text_format format,
                                       const char *file, hst_bytes text) {
    const heading top = find_heading(text, format == HST_TEXT_FASTA ? ">" : "@");
    if (top.header == 0 || top.has_sequence) {
        return (hst_text_form){.format = format}; /* the parser will name the line */
    }
    if (top.has_title) {
        hst_reader_note(reader,
                        "%s is read as %s, without the %zu line%s above its first header; "
                        "--text-format raw takes every byte",
                        file, format == HST_TEXT_FASTA ? "FASTA" : "FASTQ", top.lines,
                        top.lines == 1 ? "" : "s");
    }
    return (hst_text_form){.format = format, .title_lines = top.lines};
}

static void note_raw(const hst_reader *reader, hst_sample sample, const heading *top) {
    const hst_bytes text = hst_after_mark(sample.bytes);
    if (hst_looks_like_utf16(sample.bytes)) {
        hst_reader_note(reader,
                        "%s looks like UTF-16 without a byte-order mark, and is read as raw bytes",
                        sample.file);
    } else if (top->header != 0 && !top->has_title && (top->is_classic || top->header == '>')) {
        hst_reader_note(reader,
                        "%s starts with %c but does not go on as sequences do%s, so it is read as "
                        "raw bytes; --text-format says otherwise",
                        sample.file, top->header, sample.is_early ? " so far" : "");
    } else if (top->header == '>' && evidence_of_fasta(top->body) > NOT_RESIDUES) {
        hst_reader_note(reader,
                        "%s has lines like FASTA's but does not start with a header, so it is read "
                        "as raw bytes; --text-format says otherwise",
                        sample.file);
    } else if (text.size < sample.bytes.size) {
        hst_reader_note(reader,
                        "%s starts with a byte-order mark, which counts as 3 bytes of a text",
                        sample.file);
    }
}

hst_text_form hst_detect_form(const hst_reader *reader, hst_text_format asked, hst_sample sample) {
    if (sample.bytes.size > HST_SAMPLE_SIZE) {
        sample.bytes.size = HST_SAMPLE_SIZE; /* however much a pipe has brought at once */
    }
    const hst_bytes text = hst_after_mark(sample.bytes);
    hst_text_format format = asked;
    if (asked == HST_TEXT_AUTO) {
        const heading top = find_heading(text, ">@");
        format = hst_format_by_name(sample.file);
        if (!top.has_sequence && goes_on_as_sequences(&top, sample.is_early)) {
            format = top.header == '>' ? HST_TEXT_FASTA : HST_TEXT_FASTQ;
        } else if (format == HST_TEXT_RAW) {
            note_raw(reader, sample, &top);
        }
    }
    if (format == HST_TEXT_RAW) {
        return (hst_text_form){.format = HST_TEXT_RAW};
    }
    return form_of_sequences(reader, format, sample.file, text);
}
