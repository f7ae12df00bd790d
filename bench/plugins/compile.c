#include "bench/plugins/compile.h"

#include "bench/plugins/cache.h"
#include "os/data.h"
#include "os/file.h"
#include "os/process.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_FLAGS = 256,
    MOST_OWN_WORDS = 64,
    TEXT_LIMIT = 1 << 24,
    LEAST_SIGNAL_STATUS = 128,
};

struct hst_compiler {
    const char *flags[MOST_FLAGS + 1];
    const char *folders[MOST_FLAGS + 1];
    const char *headers; /* ours */
    const char *runtime; /* the source that counts reads */
    const char *scratch;
    hst_cache *cache; /* or NULL */
    bool is_clang;
    hst_digest identity; /* of all that bears on an object, but its sources and its flags */
};

static bool starts_with(const char *word, const char *start) {
    return strncmp(word, start, strlen(start)) == 0;
}

static bool split_flags(hst_compiler *self, char *rest, hst_error *error) {
    size_t count = 0;
    size_t folders = 0;
    while (rest != NULL) {
        const char *const word = strsep(&rest, " \t");
        if (*word == '\0') {
            continue;
        }
        if (count == MOST_FLAGS) {
            return HST_FAIL(error, HST_LIMIT, "more than %d compiler flags", MOST_FLAGS);
        }
        const char *const before = count > 0 ? self->flags[count - 1] : "";
        if (strcmp(before, "-I") == 0 || strcmp(before, "-iquote") == 0) {
            self->folders[folders++] = word;
        } else if (starts_with(word, "-I") && word[2] != '\0') {
            self->folders[folders++] = word + 2;
        }
        self->flags[count++] = word;
    }
    return true;
}

/* Whether the flags bring in libraries, objects or profiles, whose changes the cache would miss. */
static bool flags_name_files(const hst_compiler *self) {
    static const char *const starts[] = {"@",      "-L",      "-l",        "-B",
                                         "-Wl,",   "-specs",  "-fprofile", "-fauto-profile",
                                         "-Xlink", "-fplugin"};
    for (const char *const *flag = self->flags; *flag != NULL; flag++) {
        for (size_t i = 0; i < HST_LENGTH(starts); i++) {
            if (starts_with(*flag, starts[i]) && strcmp(*flag, "-lm") != 0) {
                return true;
            }
        }
        if (hst_is_file(*flag)) {
            return true;
        }
    }
    return false;
}

/* The first processor's make and features, on x86 and on Arm: -march=native depends on them. */
static void add_cpu(hst_buffer *identity) {
    static const char *const keys[] = {"model", "cpu family", "flags", "Features", "CPU "};
    hst_buffer info = {0};
    hst_file_read("/proc/cpuinfo", TEXT_LIMIT, &info, NULL);
    for (char *rest = info.data; rest != NULL && *rest != '\n';) {
        const char *const line = strsep(&rest, "\n");
        for (size_t i = 0; i < HST_LENGTH(keys); i++) {
            hst_buffer_add_string(identity, starts_with(line, keys[i]) ? line : "");
        }
    }
    hst_buffer_free(&info);
}

/* A script in the compiler's place may report the version of the one that it wraps. */
static void add_program(hst_buffer *identity, hst_arena *arena) {
    const char *const search = getenv("PATH");
    for (char *rest = hst_arena_printf(arena, "%s", search != NULL ? search : ""); rest != NULL;) {
        const char *const folder = strsep(&rest, ":");
        const char *const path = hst_arena_printf(arena, "%s/cc", *folder != '\0' ? folder : ".");
        struct stat status;
        if (path != NULL && access(path, X_OK) == 0 && stat(path, &status) == 0) {
            hst_buffer_printf(identity, "%s %jd %jd\n", path, (intmax_t)status.st_size,
                              (intmax_t)status.st_mtime);
            return;
        }
    }
}

static bool identify(hst_compiler *self, hst_arena *arena, hst_error *error) {
    static const char *const variables[] = {"CPATH", "C_INCLUDE_PATH", "LIBRARY_PATH",
                                            "COMPILER_PATH", "GCC_EXEC_PREFIX"};
    hst_buffer identity = {0};
    int status = 0;
    const hst_process version = {.argv = (const char *const[]){"cc", "--version", NULL},
                                 .output = &identity};
    bool ok = hst_process_run(&version, &status, error);
    self->is_clang = strstr(hst_buffer_string(&identity), "clang") != NULL;
    add_program(&identity, arena);
    add_cpu(&identity);
    for (size_t i = 0; i < HST_LENGTH(variables); i++) {
        const char *const value = getenv(variables[i]);
        hst_buffer_printf(&identity, "%s\n", value != NULL ? value : "");
    }
    ok = ok && hst_file_read(self->runtime, TEXT_LIMIT, &identity, error);
    self->identity = hst_sha256(hst_buffer_bytes(&identity));
    hst_buffer_free(&identity);
    return ok;
}

const hst_compiler *hst_compiler_open(const char *flags, hst_arena *arena, hst_error *error) {
    hst_compiler *const self = hst_arena_alloc(arena, 1, sizeof *self);
    char *const words = hst_arena_printf(arena, "%s", flags != NULL ? flags : "");
    if (self == NULL || words == NULL) {
        hst_error_memory(error);
        return NULL;
    }
    self->headers = hst_data_path(arena, "plugins", error);
    self->runtime = hst_data_path(arena, "plugins/runtime/reads.c", error);
    self->scratch = hst_folder_temporary(arena, error);
    if (self->headers == NULL || self->runtime == NULL || self->scratch == NULL ||
        !split_flags(self, words, error) || !identify(self, arena, error)) {
        return NULL;
    }
    self->cache = flags_name_files(self) ? NULL : hst_cache_open(arena);
    hst_cache_trim(self->cache);
    return self;
}

const char *const *hst_compiler_folders(const hst_compiler *compiler) {
    return compiler->folders;
}

typedef struct command {
    const char *words[MOST_FLAGS + MOST_OWN_WORDS];
    size_t count;
} command;

static void add_words(command *to, const char *const *words) {
    for (; *words != NULL; words++) {
        to->words[to->count++] = *words;
    }
}

#define ADD(to, ...) add_words(to, (const char *const[]){__VA_ARGS__, NULL})

/* The dialect that SMART's files were written in, which newer compilers refuse, and the
 * instructions that its build allows. */
static void add_smart_flags(command *to) {
    ADD(to, "-std=gnu17", "-Wno-implicit-function-declaration", "-Wno-implicit-int",
        "-Wno-int-conversion", "-Wno-incompatible-pointer-types", "-Wno-return-mismatch");
#if defined(__x86_64__)
    if (__builtin_cpu_supports("sse4.2")) {
        ADD(to, "-msse4");
    }
#endif
}

/* Without optimisation the loads are those of the source. -fgnu89-inline then keeps an `inline`
 * function defined. The sanitizer is to do nothing but make the calls. */
static void add_instrumentation(const hst_compiler *self, command *to) {
    ADD(to, "-O0", "-fgnu89-inline", "-fno-builtin", "-U_FORTIFY_SOURCE",
        "-fsanitize=kernel-address");
    if (self->is_clang) {
        ADD(to, "-mllvm", "-asan-instrumentation-with-call-threshold=0", "-mllvm", "-asan-stack=0",
            "-mllvm", "-asan-globals=0", "-mllvm", "-asan-instrument-writes=0", "-mllvm",
            "-asan-opt=0");
    } else {
        ADD(to, "--param=asan-instrumentation-with-call-threshold=0", "--param=asan-stack=0",
            "--param=asan-globals=0", "--param=asan-instrument-writes=0");
    }
}

/* -Bsymbolic keeps a plug-in's names from resolving to the C library's. `beside` serves an #include
 * that a macro spells. The plug-in is the last of our sources, as only the last one's headers get
 * listed, and comes before any library in the user's flags. */
static void add_flags(const hst_compiler *self, const hst_sources *sources, hst_build_kind kind,
                      const char *beside, const char *source, command *to) {
    ADD(to, "cc", "-O3", "-falign-functions=64", "-falign-loops=32", "-w", "-shared", "-fPIC",
        "-fno-semantic-interposition", "-Wl,-Bsymbolic", "-I", self->headers, "-iquote", beside);
    if (!sources->has_interface) {
        add_smart_flags(to);
    }
    if (kind == HST_BUILD_MARKED) {
        ADD(to, "-DHAYSTAT_MARKED");
    } else if (kind == HST_BUILD_COUNTED) {
        ADD(to, "-DHAYSTAT_COUNTED");
    } else if (kind == HST_BUILD_INSTRUMENTED) {
        ADD(to, self->runtime);
    }
    ADD(to, source, "-lm");
    add_words(to, self->flags);
    if (kind == HST_BUILD_INSTRUMENTED) {
        add_instrumentation(self, to);
    }
}

/* The path of the `source` is new in each run, and is left out. */
static bool key_of(const hst_compiler *self, const command *start, const char *source,
                   const hst_sources *sources, hst_digest *key, hst_error *error) {
    hst_buffer all = {0};
    hst_buffer_add_string(&all, self->identity.hex);
    for (size_t i = 0; i < start->count; i++) {
        const char *const word = start->words[i] != source ? start->words[i] : "";
        hst_buffer_add(&all, word, strlen(word) + 1);
    }
    for (const hst_source_file *file = sources->files; file != NULL; file = file->next) {
        hst_buffer_printf(&all, "%zu:", file->text.size);
        hst_buffer_add(&all, file->text.data, file->text.size);
    }
    *key = hst_sha256(hst_buffer_bytes(&all));
    const bool ok = hst_buffer_ok(&all, error);
    hst_buffer_free(&all);
    return ok;
}

/* The prerequisites in the compiler's rule for make, one a line, but for those in `folder`. */
static void list_inputs(const char *rule, const char *folder, hst_buffer *inputs) {
    const char *at = rule + strcspn(rule, ":");
    at += *at == ':';
    while (*at != '\0') {
        const size_t start = inputs->size;
        for (; *at != '\0' && *at != ' ' && *at != '\n' && !starts_with(at, "\\\n"); at++) {
            at += starts_with(at, "\\ ") || starts_with(at, "\\#") || starts_with(at, "$$");
            hst_buffer_add_char(inputs, *at);
        }
        at += *at != '\0';
        if (inputs->size == start || starts_with(inputs->data + start, folder)) {
            hst_buffer_truncate(inputs, start);
        } else {
            hst_buffer_add_char(inputs, '\n');
        }
    }
}

static void remember(const hst_compiler *self, const hst_digest *key, const char *folder,
                     const char *rule_path, const char *object) {
    hst_buffer rule = {0};
    hst_buffer inputs = {0};
    if (hst_file_read(rule_path, TEXT_LIMIT, &rule, NULL)) {
        list_inputs(hst_buffer_string(&rule), folder, &inputs);
        if (hst_buffer_ok(&inputs, NULL)) {
            hst_cache_store(self->cache, key, hst_buffer_string(&inputs), object);
        }
    }
    hst_buffer_free(&inputs);
    hst_buffer_free(&rule);
}

static bool run(const command *whole, const char *path, hst_error *error) {
    hst_buffer complaints = {0};
    int status = 0;
    bool ok = hst_process_run(&(hst_process){.argv = whole->words, .errors = &complaints}, &status,
                              error);
    if (ok && status >= LEAST_SIGNAL_STATUS) {
        ok = HST_FAIL(error, HST_SYSTEM, "the compiler was stopped while it worked on %s", path);
    } else if (ok && status != 0) {
        ok = HST_FAIL(error, HST_INVALID, "%s does not compile:\n%s", path,
                      hst_buffer_string(&complaints));
    }
    hst_buffer_free(&complaints);
    return ok;
}

/* Without links, so that it is the same however the path was typed. */
static const char *folder_of(const char *path, hst_arena *arena) {
    const char *const typed =
        hst_arena_printf(arena, "%.*s.", (int)(hst_path_name(path) - path), path);
    return typed != NULL ? hst_arena_own(arena, realpath(typed, NULL), free) : NULL;
}

const char *hst_compile(const hst_compiler *compiler, const hst_sources *sources,
                        hst_build_kind kind, hst_arena *arena, hst_error *error) {
    const char *const path = sources->files->path;
    char *const folder = hst_arena_printf(arena, "%s/XXXXXX", compiler->scratch);
    if (folder == NULL || mkdtemp(folder) == NULL) {
        hst_error_errno(error, "cannot make a folder in %s", compiler->scratch);
        return NULL;
    }
    const char *const object = hst_arena_printf(arena, "%s/plugin.so", folder);
    const char *const rule = hst_arena_printf(arena, "%s/plugin.d", folder);
    const char *const source = hst_arena_printf(arena, "%s/%s", folder, sources->files->name);
    const char *const beside = folder_of(path, arena);
    if (object == NULL || rule == NULL || source == NULL || beside == NULL) {
        hst_error_memory(error);
        return NULL;
    }
    command whole = {0};
    hst_digest key;
    add_flags(compiler, sources, kind, beside, source, &whole);
    if (!key_of(compiler, &whole, source, sources, &key, error)) {
        return NULL;
    }
    if (hst_cache_fetch(compiler->cache, &key, object)) {
        return object;
    }
    ADD(&whole, "-MD", "-MT", "object", "-MF", rule, "-o", object);
    if (!hst_sources_write(sources, folder, error) || !run(&whole, path, error)) {
        return NULL;
    }
    remember(compiler, &key, folder, rule, object);
    return object;
}
