#include "base/formula.h"

#include <pthread.h>
#include <string.h>

#include "base/error.h"
#include "base/names.h"

enum { DEPTH_LIMIT = 4 };

typedef struct {
    const char *name;
    const char *operands; /* the initial of each one's kind: text, number, date or any */
    const char *texts;    /* a pattern for its last argument; NULL if it has none */
    ColumnType type;      /* COLUMN_UNKNOWN for that of the first operand */
    const char *words;
    const char *denial;
} Signature;

#define JSON_PATH "^\\$(\\.([A-Za-z_]\\w*|\"[^\"\\\\]+\"))+\\z"

static const Signature SIGNATURES[N_FORMULAS] = {
    [FORMULA_TEXT] = {"text", "", "", COLUMN_TEXT, "{text}", NULL},
    [FORMULA_NUMBER] = {"number", "t", NULL, COLUMN_DOUBLE, "{a}", NULL},
    [FORMULA_DATE] = {"date", "t", NULL, COLUMN_DATETIME, "{a}", NULL},
    [FORMULA_JSON] = {"json", "t", JSON_PATH, COLUMN_TEXT, "{a}->>{text}", NULL},
    [FORMULA_VALUE_FOR] = {"value_for", "aa", "", COLUMN_UNKNOWN, "{a} (for {b} {text})", NULL},
    [FORMULA_DOMAIN] = {"domain", "t", NULL, COLUMN_TEXT, "domain({a})", NULL},
    [FORMULA_BEFORE] = {"before", "t", ".", COLUMN_TEXT, "{a} up to {text}", NULL},
    [FORMULA_LEFT] = {"left", "t", "^[1-9]\\z", COLUMN_TEXT, "the start of {a}", NULL},
    [FORMULA_CONTAINS] = {"contains", "t", ".", COLUMN_INTEGER, "{a} contains {text}",
                          "{a} does not contain {text}"},
    [FORMULA_HAS_MEMBER] = {"has_member", "t", "^[^,]+\\z", COLUMN_INTEGER, "{a} lists {text}",
                            "{a} does not list {text}"},
    [FORMULA_WEEKDAY] = {"weekday", "d", NULL, COLUMN_TEXT, "weekday({a})", NULL},
    [FORMULA_HOUR] = {"hour", "d", NULL, COLUMN_INTEGER, "hour({a})", NULL},
    [FORMULA_MONTH] = {"month", "d", NULL, COLUMN_INTEGER, "month({a})", NULL},
    [FORMULA_RATIO] = {"ratio", "nn", NULL, COLUMN_DOUBLE, "{a} / {b}", NULL},
    [FORMULA_DIFFERENCE] = {"difference", "nn", NULL, COLUMN_DOUBLE, "{a} - {b}", NULL},
};

gboolean formula_is_pair(const Column *column)
{
    return formula_is(column, FORMULA_RATIO) || formula_is(column, FORMULA_DIFFERENCE);
}

gboolean formula_is_part(const Column *column)
{
    return formula_is(column, FORMULA_DOMAIN) || formula_is(column, FORMULA_BEFORE) ||
           formula_is(column, FORMULA_LEFT);
}

gboolean formula_is_calendar(const Column *column)
{
    return column->formula != NULL && SIGNATURES[column->formula->kind].operands[0] == 'd';
}

static gsize count_operands(const Formula *formula)
{
    return strlen(SIGNATURES[formula->kind].operands);
}

static gboolean is_name_byte(char byte)
{
    return g_ascii_isalnum(byte) || byte == '_' || (guchar)byte >= 0x80;
}

static gsize plain_length(const char *text)
{
    gsize length = 0;
    while (is_name_byte(text[length]))
        length++;
    return length;
}

static const char *spell(const Formula *formula)
{
    g_autoptr(GPtrArray) arguments = g_ptr_array_new_with_free_func(g_free);
    for (gsize i = 0; i < OPERAND_LIMIT && formula->operands[i].name != NULL; i++) {
        const Column *operand = &formula->operands[i];
        const gboolean is_plain =
            operand->formula != NULL || operand->name[plain_length(operand->name)] == '\0';
        g_ptr_array_add(arguments,
                        is_plain ? g_strdup(operand->name) : name_quoted(operand->name, '"'));
    }
    if (formula->text != NULL)
        g_ptr_array_add(arguments, name_quoted(formula->text, '\''));
    g_ptr_array_add(arguments, NULL);
    g_autofree char *list = g_strjoinv(", ", (char **)arguments->pdata);
    return name_phrase("%s(%s)", SIGNATURES[formula->kind].name, list);
}

/* Columns are copied freely and own nothing, so a formula lasts as long as the process. */
static const Formula *keep(const Formula *formula)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static GSList *kept;
    Formula *copy = g_memdup2(formula, sizeof *formula);
    copy->text = g_intern_string(formula->text);
    pthread_mutex_lock(&lock);
    kept = g_slist_prepend(kept, copy);
    pthread_mutex_unlock(&lock);
    return copy;
}

Column formula_column(const Formula *formula)
{
    const Column *first = &formula->operands[0];
    const ColumnType type = SIGNATURES[formula->kind].type;
    Column column = {.name = spell(formula),
                     .type = type != COLUMN_UNKNOWN ? type : first->type,
                     .scale = type != COLUMN_UNKNOWN ? 0 : first->scale,
                     .nullable = formula->kind != FORMULA_TEXT,
                     .unindexed = TRUE,
                     .date_source = type == COLUMN_DATETIME ? DATES_CHECKED : DATES_AS_STORED,
                     .formula = keep(formula)};
    /* A part of a text is compared as bytes. */
    if (column.type == COLUMN_TEXT && SIGNATURES[formula->kind].operands[0] != 'd' &&
        first->type == COLUMN_TEXT) {
        column.collation =
            collation_common(first->collation, g_intern_static_string("utf8mb4_bin"));
        column.converted = TRUE;
    }
    return column;
}

static FormulaKind kind_at(const char *text)
{
    const gsize length = plain_length(text);
    FormulaKind kind = 0;
    while (kind < N_FORMULAS && (text[length] != '(' || strlen(SIGNATURES[kind].name) != length ||
                                 g_ascii_strncasecmp(text, SIGNATURES[kind].name, length) != 0))
        kind++;
    return kind;
}

gboolean formula_is_spelled(const char *name)
{
    return kind_at(name) < N_FORMULAS;
}

typedef struct {
    const char *at;
    const GArray *columns;
} Reader;

static gboolean expect(Reader *reader, char sign, GError **error)
{
    reader->at += strspn(reader->at, " ");
    if (*reader->at != sign)
        return fail(error, ERROR_INPUT, "%c is missing before \"%s\"", sign, reader->at);
    reader->at++;
    return TRUE;
}

static const char *read_quoted(Reader *reader, char quote, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    if (!expect(reader, quote, error))
        return NULL;
    for (; *reader->at != '\0' && (*reader->at != quote || reader->at[1] == quote); reader->at++) {
        g_string_append_c(text, *reader->at);
        reader->at += *reader->at == quote;
    }
    return expect(reader, quote, error) ? g_intern_string(text->str) : NULL;
}

static gboolean read_stored(Reader *reader, Column *column, GError **error)
{
    g_autofree char *plain = g_strndup(reader->at, plain_length(reader->at));
    reader->at += strlen(plain);
    const char *name =
        *plain == '\0' && *reader->at == '"' ? read_quoted(reader, '"', error) : plain;
    if (name == NULL)
        return FALSE;
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < reader->columns->len; i++)
        g_ptr_array_add(names, (char *)g_array_index(reader->columns, Column, i).name);
    const int found = name_find(names, name);
    if (found < 0) {
        fail(error, ERROR_INPUT, "unknown column '%s'", name);
        name_suggest(error, names, name);
        return FALSE;
    }
    *column = g_array_index(reader->columns, Column, found);
    return TRUE;
}

/* Where a date is wanted, Unix time or a text will do. */
static gboolean check_operand(const Signature *signature, gsize position, const Column *operand,
                              GError **error)
{
    const ValueKind kind = column_kind(operand);
    const char wanted = signature->operands[position];
    return (kind == KIND_TEXT && wanted != 'n') || (kind == KIND_NUMBER && wanted != 't') ||
           (kind == KIND_DATE && wanted == 'd') ||
           fail(error, ERROR_INPUT, "%s() cannot take %s, which is %s", signature->name,
                operand->name, column_kind_name(operand));
}

static gboolean read_column(Reader *reader, guint depth, Column *column, GError **error)
{
    reader->at += strspn(reader->at, " ");
    Formula formula = {.kind = kind_at(reader->at)};
    if (formula.kind == N_FORMULAS)
        return read_stored(reader, column, error);
    if (depth == DEPTH_LIMIT)
        return fail(error, ERROR_INPUT, "at most %d functions may be nested", DEPTH_LIMIT);
    const Signature *signature = &SIGNATURES[formula.kind];
    const gsize n_operands = count_operands(&formula);
    reader->at += strlen(signature->name) + 1;
    for (gsize i = 0; i < n_operands; i++) {
        if ((i > 0 && !expect(reader, ',', error)) ||
            !read_column(reader, depth + 1, &formula.operands[i], error) ||
            !check_operand(signature, i, &formula.operands[i], error))
            return FALSE;
    }
    if (signature->texts != NULL) {
        if ((n_operands > 0 && !expect(reader, ',', error)) ||
            (formula.text = read_quoted(reader, '\'', error)) == NULL)
            return FALSE;
        if (!g_regex_match_simple(signature->texts, formula.text, 0, 0))
            return fail(error, ERROR_INPUT, "%s() cannot take '%s'", signature->name, formula.text);
    }
    *column = formula_column(&formula);
    return expect(reader, ')', error);
}

gboolean formula_read(const char *spelling, const GArray *columns, Column *column, GError **error)
{
    Reader reader = {spelling, columns};
    if (read_column(&reader, 0, column, error) &&
        (*reader.at == '\0' || fail(error, ERROR_INPUT, "\"%s\" is left over", reader.at)))
        return TRUE;
    g_prefix_error(error, "in %s: ", spelling);
    return FALSE;
}

void formula_add_sources(const Column *column, GPtrArray *sources)
{
    if (column->formula == NULL)
        g_ptr_array_add(sources, (Column *)column);
    for (gsize i = 0; column->formula != NULL && i < count_operands(column->formula); i++)
        formula_add_sources(&column->formula->operands[i], sources);
}

const char *formula_label(const Column *column)
{
    const Formula *formula = column->formula;
    if (formula == NULL)
        return column->name;
    if (formula->kind == FORMULA_JSON)
        return strrchr(formula->text, '.') + 1;
    return formula->kind == FORMULA_TEXT || formula->kind == FORMULA_VALUE_FOR
               ? formula->text
               : formula_label(&formula->operands[0]);
}

char *formula_fill(const char *pattern, const char *const parts[OPERAND_LIMIT + 1])
{
    static const char *const holes[OPERAND_LIMIT + 1] = {"{a}", "{b}", "{text}"};
    GString *text = g_string_new(NULL);
    while (*pattern != '\0') {
        gsize hole = 0;
        while (hole < G_N_ELEMENTS(holes) && !g_str_has_prefix(pattern, holes[hole]))
            hole++;
        if (hole < G_N_ELEMENTS(holes)) {
            g_string_append(text, parts[hole]);
            pattern += strlen(holes[hole]);
        } else {
            g_string_append_c(text, *pattern++);
        }
    }
    return g_string_free(text, FALSE);
}

static char *put_in_words(const Formula *formula, const char *pattern, const char *table)
{
    const gsize count = count_operands(formula);
    g_autofree char *first = count > 0 ? formula_words(&formula->operands[0], table) : NULL;
    const char *second_table = formula->kind == FORMULA_VALUE_FOR ? "" : table;
    g_autofree char *second = count > 1 ? formula_words(&formula->operands[1], second_table) : NULL;
    g_autofree char *text = formula->text != NULL ? name_quoted(formula->text, '\'') : NULL;
    return formula_fill(pattern, (const char *const[]){first, second, text});
}

char *formula_words(const Column *column, const char *table)
{
    const Formula *formula = column->formula;
    return formula != NULL ? put_in_words(formula, SIGNATURES[formula->kind].words, table)
                           : g_strconcat(table, *table != '\0' ? "." : "", column->name, NULL);
}

char *formula_denial(const Column *column, const char *table)
{
    const char *pattern = column->formula != NULL ? SIGNATURES[column->formula->kind].denial : NULL;
    return pattern != NULL ? put_in_words(column->formula, pattern, table) : NULL;
}
