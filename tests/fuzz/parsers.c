/* A libFuzzer target for the parsers. HORNVIEW_FUZZ names one: task, facts, rules, ini or csv. */
#include <sanitizer/lsan_interface.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "../unit/clauses.h"
#include "format/data/csv_file.h"
#include "format/data/csv_layout.h"
#include "format/data/facts.h"
#include "format/data/spelling.h"
#include "format/ini.h"
#include "format/rules/clause_text.h"
#include "format/rules/portability.h"
#include "format/task/task_file.h"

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

static gboolean spell_record(const Record *record, void *data G_GNUC_UNUSED,
                             GError **error G_GNUC_UNUSED)
{
    char plain[SPELLING_LIMIT];
    for (guint i = 0; i < record->arity * N_SPELLINGS; i++) {
        if (record->cells[i / N_SPELLINGS].text != NULL)
            spelling_read((Spelling)(i % N_SPELLINGS), record->cells[i / N_SPELLINGS].text, plain);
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

static void parse(const char *parser, Source *source, GError **error)
{
    const DataSink sink = {spell_record, NULL, NULL};
    g_autoptr(Portability) portability = portability_new(NULL);
    DataFile file = {.source = source};
    if (g_str_equal(parser, "task"))
        task_free(task_file_read(source, error));
    else if (g_str_equal(parser, "ini"))
        ini_read(source, ignore_key, NULL, error);
    else if (g_str_equal(parser, "csv"))
        (void)(csv_layout_find(source, TRUE, &file.layout, error) &&
               csv_file_read(source, file.layout, &sink, error));
    else if (statement_syntax(source, &file.syntax, error))
        (void)(g_str_equal(parser, "facts")
                   ? facts_read(&file, &sink, error)
                   : statement_read_all(source, file.syntax, print_rule, portability, error));
    g_hash_table_unref(portability_finish(portability));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const int file = memfd_create("input", 0);
    if (file < 0 || write(file, data, size) != (ssize_t)size)
        abort();
    g_autofree char *path = g_strdup_printf("/dev/fd/%d", file);
    g_autoptr(GError) error = NULL;
    g_autoptr(Source) source = source_open(path, NULL, NULL, &error);
    const char *parser = getenv("HORNVIEW_FUZZ");
    if (parser == NULL)
        g_error("set HORNVIEW_FUZZ");
    else if (source != NULL)
        parse(parser, source, &error);
    close(file);
    return 0;
}
