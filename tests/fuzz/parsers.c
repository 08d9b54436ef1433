/* A libFuzzer target for the parsers. HORNVIEW_FUZZ names one: task, facts, rules, ini or csv,
 * or the format of another learner: aleph, boostsrl, foil or popper. phrases.c has the rest. */
#include <glib/gstdio.h>
#include <sanitizer/lsan_interface.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "../unit/clauses.h"
#include "format/data/formats.h"
#include "format/data/spelling.h"
#include "format/ini.h"
#include "format/problem/files.h"
#include "format/problem/formats.h"
#include "format/problem/portability.h"
#include "format/rules/clause_text.h"
#include "format/task/task_file.h"
#include "phrases.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* GLib keeps its outgrown tables of interned names for good, so that readers need no lock. The
 * linker sends the calls here, where the leak checker is told so. */
const char *real_intern(const char *name) __asm__("__real_g_intern_string");
const char *quiet_intern(const char *name) __asm__("__wrap_g_intern_string");

const char *quiet_intern(const char *name)
{
    __lsan_disable();
    const char *interned = real_intern(name);
    __lsan_enable();
    return interned;
}

/* The first such table is made before main(), so it is caught as it is allocated, and held here. */
static const void *volatile first_table;
void hold_first_table(const void *block, size_t size) __asm__("__sanitizer_malloc_hook");

__attribute__((no_sanitize("address", "coverage"))) void hold_first_table(const void *block,
                                                                          size_t size)
{
    enum { FIRST_TABLE_NAMES = 2048 };
    if (first_table == NULL && size == FIRST_TABLE_NAMES * sizeof(char *))
        first_table = block;
}

static gboolean spell_record(const Record *record, void *data G_GNUC_UNUSED,
                             GError **error G_GNUC_UNUSED)
{
    char plain[SPELLING_LIMIT];
    Notation notation;
    for (guint i = 0; i < record->arity * N_SPELLINGS; i++) {
        if (record->cells[i / N_SPELLINGS].text != NULL)
            spelling_read((Spelling)(i % N_SPELLINGS), record->cells[i / N_SPELLINGS].text, plain,
                          &notation);
    }
    return TRUE;
}

static gboolean print_rule(const Statement *statement, void *portability,
                           GError **error G_GNUC_UNUSED)
{
    g_autoptr(Clause) clause = clause_from(statement->text, statement->syntax, NULL);
    g_free(clause != NULL ? clause_text(clause) : NULL);
    portability_add(portability, statement);
    return TRUE;
}

static gboolean ignore_key(const char *key G_GNUC_UNUSED, const char *value G_GNUC_UNUSED,
                           Place place G_GNUC_UNUSED, void *data G_GNUC_UNUSED,
                           GError **error G_GNUC_UNUSED)
{
    return TRUE;
}

/* Reads the input in the format that it seems to have, and then in `wanted`, if that is one of the
 * table of data formats. */
static void parse_data(const char *wanted, Source *source, GError **error)
{
#define ADDRESS_OF(format) &(format),
    static const DataFormat *const formats[] = {DATA_FORMATS(ADDRESS_OF)};
    const DataSink sink = {.on_record = spell_record};
    data_file_close(data_format_open(source_place(source).file, NULL, TOGGLE_UNSET, NULL, NULL));
    for (gsize i = 0; i < G_N_ELEMENTS(formats); i++) {
        if (g_ascii_strcasecmp(formats[i]->name, wanted) != 0)
            continue;
        g_autoptr(DataFile) file = g_new0(DataFile, 1);
        file->source = source;
        if (formats[i]->open(file, &(DataOpening){"", TOGGLE_UNSET, NULL}, error))
            file->read(file, &sink, error);
        file->source = NULL;
    }
}

static void parse(const char *parser, Source *source, GError **error)
{
    g_autoptr(Portability) portability = portability_new(NULL);
    Syntax syntax = SYNTAX_PROLOG;
    if (g_str_equal(parser, "task"))
        task_free(task_file_read(source, error));
    else if (g_str_equal(parser, "ini"))
        ini_read(source, ignore_key, NULL, error);
    else if (!g_str_equal(parser, "rules"))
        parse_data(parser, source, error);
    else if (statement_syntax(source, &syntax, error))
        statement_read_all(source, syntax, print_rule, portability, error);
    g_hash_table_unref(portability_finish(portability));
}

typedef struct {
    const char *name;
    const ProblemFormat *reader;
    const char *files[4]; /* the entry first, and NULL at the end */
} Format;

static const Format FORMATS[] = {
    {"aleph", &aleph_single_file_format, {"problem.pl"}},
    {"boostsrl", &boostsrl_format, {"modes.txt", "facts.txt", "pos.txt"}},
    {"foil", &foil_format, {"problem.d"}},
    {"popper", &popper_format, {"bias.pl", "bk.pl", "exs.pl"}},
};

/* A problem has several files, so the input is cut into them at each "@@". An input that may
 * ask for another file loses its slashes, so that it cannot name one outside its folder. */
static void write_files(const Format *format, const char *folder, const uint8_t *data, size_t size)
{
    g_autofree char *text = g_strndup((const char *)data, size);
    if (g_regex_match_simple("import|consult|include|ensure_loaded|-\\s*\\[", text,
                             G_REGEX_RAW | G_REGEX_CASELESS, 0))
        g_strdelimit(text, "/", '_');
    g_auto(GStrv) parts = g_strsplit(text, "@@", 0);
    for (guint i = 0; format->files[i] != NULL; i++) {
        g_autofree char *path = g_build_filename(folder, format->files[i], NULL);
        if (!g_file_set_contents_full(path, i < g_strv_length(parts) ? parts[i] : "", -1,
                                      G_FILE_SET_CONTENTS_NONE, 0600, NULL))
            abort();
    }
}

static void parse_problem(const Format *format, const uint8_t *data, size_t size)
{
    g_autofree char *folder = g_dir_make_tmp("hornview-fuzz-XXXXXX", NULL);
    g_autofree char *entry = g_build_filename(folder, format->files[0], NULL);
    write_files(format, folder, data, size);
    problem_format_for(entry, NULL, TRUE);
    g_autoptr(Problem) problem = problem_new(entry, NULL, NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(DataFile) file = problem_data_file(problem);
    if (format->reader->read(problem, &error))
        file->read(file, &(DataSink){.on_record = spell_record}, &error);
    else if (error == NULL)
        abort();
    for (guint i = 0; format->files[i] != NULL; i++) {
        g_autofree char *path = g_build_filename(folder, format->files[i], NULL);
        g_remove(path);
    }
    g_rmdir(folder);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *parser = getenv("HORNVIEW_FUZZ");
    g_autofree char *text = g_strndup((const char *)data, size);
    if (phrases_parse(parser, text != NULL ? text : ""))
        return 0;
    for (gsize i = 0; i < G_N_ELEMENTS(FORMATS); i++) {
        if (g_strcmp0(parser, FORMATS[i].name) == 0) {
            parse_problem(&FORMATS[i], data, size);
            return 0;
        }
    }
    const int file = memfd_create("input", 0);
    if (file < 0 || write(file, data, size) != (ssize_t)size)
        abort();
    g_autofree char *path = g_strdup_printf("/dev/fd/%d", file);
    g_autoptr(GError) error = NULL;
    g_autoptr(Source) source = source_open(path, NULL, NULL, &error);
    if (parser == NULL)
        g_error("set HORNVIEW_FUZZ");
    else if (source != NULL)
        parse(parser, source, &error);
    close(file);
    return 0;
}
