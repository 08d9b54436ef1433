#include "learn/bottomup/saturate.h"

#include <string.h>

#include "base/date.h"
#include "base/interrupt.h"
#include "learn/refine/variables.h"
#include "learn/sample.h"
#include "logic/matching.h"

enum { RECALL = 120 }; /* a look-up that finds more rows than this adds none of them */

struct Saturator {
    const Task *task;
    Cover *cover;
    const Bitset *positives;
    guint depth;
    GHashTable *facts;   /* by row_key() */
    GHashTable *clauses; /* by example */
};

/* The saturation of one example. */
typedef struct {
    Saturator *saturator;
    const Code *example;
    Specific *clause;
    GArray *codes;    /* by object */
    GHashTable *rows; /* the row_key() of each atom */
    guint most_rows;  /* of one look-up, for now */
} Bottom;

/* Rows to look for: the object that each column must hold, or UNMAPPED. */
typedef struct {
    const TaskLine *line;
    guint16 objects[ARITY_LIMIT];
} Lookup;

static GHashTable *bytes_table(GDestroyNotify free_value)
{
    return g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref,
                                 free_value);
}

Saturator *saturator_new(const Task *task, Cover *cover, const Bitset *positives, guint depth)
{
    Saturator *saturator = g_new(Saturator, 1);
    *saturator =
        (Saturator){task,
                    cover,
                    positives,
                    depth,
                    bytes_table((GDestroyNotify)coded_free),
                    g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)specific_free)};
    return saturator;
}

void saturator_free(Saturator *saturator)
{
    g_hash_table_unref(saturator->facts);
    g_hash_table_unref(saturator->clauses);
    g_free(saturator);
}

static GBytes *row_key(const TaskLine *line, const Code *codes)
{
    GByteArray *key = g_byte_array_new();
    const guintptr address = (guintptr)line;
    g_byte_array_append(key, (const guint8 *)&address, sizeof address);
    return g_byte_array_free_to_bytes(g_byte_array_append(
        key, (const guint8 *)codes, line->relation->arity * (guint)sizeof(Code)));
}

static CodedTable *positives_with(const Saturator *saturator, const Code *key)
{
    CodedTable *rows = coded_new(saturator->task->target.relation->arity);
    g_autoptr(Bitset) matching = bitset_new(saturator->positives->size);
    BITSET_FOREACH (example, saturator->positives) {
        if (coded_matches(cover_example(saturator->cover, example), key, rows->arity))
            bitset_add(matching, example);
    }
    g_autoptr(GArray) order = sample_shuffle(saturator->cover, matching, 0);
    for (guint i = 0; i < order->len && order->len <= RECALL; i++)
        memcpy(coded_append(rows), cover_example(saturator->cover, g_array_index(order, guint, i)),
               rows->arity * sizeof(Code));
    return rows;
}

static const CodedTable *facts_for(Saturator *saturator, const TaskLine *line, const Code *key,
                                   GError **error)
{
    g_autoptr(GBytes) bytes = row_key(line, key);
    CodedTable *rows = g_hash_table_lookup(saturator->facts, bytes);
    if (rows != NULL)
        return rows;
    rows = line == &saturator->task->target
               ? positives_with(saturator, key)
               : cover_facts(saturator->cover, line->relation, key, RECALL, error);
    if (rows != NULL)
        g_hash_table_insert(saturator->facts, g_steal_pointer(&bytes), rows);
    return rows;
}

static Code code_of(const Bottom *bottom, guint object)
{
    return g_array_index(bottom->codes, Code, object);
}

static guint16 add_object(const Bottom *bottom, const Column *column, guint modes, Code code)
{
    Object object = {.column = column,
                     .individual = (modes & (MODE_NEW | MODE_FIXED)) && code != CODE_NULL};
    const char *value = (modes & (MODE_CONSTANT | MODE_THRESHOLD)) && code != CODE_NULL
                            ? cover_constant(bottom->saturator->cover, column, code)
                            : NULL;
    if (modes & MODE_CONSTANT)
        object.constant = value;
    const gboolean is_date = column_kind(column) == KIND_DATE;
    if (value != NULL && (modes & MODE_THRESHOLD))
        object.low = object.high =
            (Bound){value, is_date ? date_day_number(value) : g_ascii_strtod(value, NULL)};
    g_array_append_val(bottom->codes, code);
    return specific_add_object(bottom->clause, &object);
}

static gboolean may_hold(const Bottom *bottom, const TaskLine *line, guint column, guint position)
{
    const Object *object = specific_object(bottom->clause, position);
    const guint needed =
        position < bottom->clause->target->arity ? MODE_INPUT : MODE_OLD | MODE_FIXED;
    return object->individual && (line->arguments[column].modes & needed) &&
           column_joins(object->column, &line->relation->columns[column]);
}

/* The object that is there already for a value, if the column may take it; else UNMAPPED. */
static guint16 find_object(const Bottom *bottom, const TaskLine *line, guint column, Code code)
{
    for (guint16 i = 0; (line->arguments[column].modes & (MODE_INPUT | MODE_OLD | MODE_FIXED)) &&
                        i < bottom->codes->len;
         i++) {
        if (code_of(bottom, i) == code && may_hold(bottom, line, column, i))
            return i;
    }
    return UNMAPPED;
}

/* Whether the modes allow only a known variable in the column. */
static gboolean is_input(const TaskLine *line, guint column)
{
    return (line->arguments[column].modes & ~(guint)(MODE_INPUT | MODE_OLD)) == 0;
}

/* Whether the row is of use: its inputs are known, and it is not the example itself. */
static gboolean admits(const Bottom *bottom, const Lookup *lookup, const Code *row)
{
    const TaskLine *line = lookup->line;
    for (guint i = 0; i < line->relation->arity; i++) {
        if (lookup->objects[i] == UNMAPPED && is_input(line, i) &&
            find_object(bottom, line, i, row[i]) == UNMAPPED)
            return FALSE;
    }
    return line != &bottom->saturator->task->target ||
           !coded_matches(row, bottom->example, line->relation->arity);
}

static void add_atom(Bottom *bottom, const Lookup *lookup, const Code *row)
{
    const TaskLine *line = lookup->line;
    guint16 arguments[ARITY_LIMIT];
    guint64 inputs = 0;
    for (guint i = 0; i < line->relation->arity; i++) {
        if (i < 64 && (lookup->objects[i] != UNMAPPED || is_input(line, i)))
            inputs |= G_GUINT64_CONSTANT(1) << i;
        arguments[i] = lookup->objects[i] != UNMAPPED ? lookup->objects[i]
                                                      : find_object(bottom, line, i, row[i]);
        if (arguments[i] == UNMAPPED)
            arguments[i] =
                add_object(bottom, &line->relation->columns[i], line->arguments[i].modes, row[i]);
    }
    specific_add_atom(bottom->clause, line->relation, arguments, inputs);
}

static gboolean look_up(Bottom *bottom, const Lookup *lookup, GError **error)
{
    const TaskLine *line = lookup->line;
    Code key[ARITY_LIMIT];
    for (guint i = 0; i < line->relation->arity; i++) {
        key[i] = lookup->objects[i] != UNMAPPED ? code_of(bottom, lookup->objects[i]) : CODE_ABSENT;
        if (key[i] == CODE_NULL || !specific_has_room(bottom->clause, line->relation))
            return TRUE;
    }
    const CodedTable *rows = facts_for(bottom->saturator, line, key, error);
    for (guint i = 0; rows != NULL && rows->n_rows <= bottom->most_rows && i < rows->n_rows &&
                      specific_has_room(bottom->clause, line->relation);
         i++) {
        if (admits(bottom, lookup, coded_row(rows, i)) &&
            g_hash_table_add(bottom->rows, row_key(line, coded_row(rows, i))))
            add_atom(bottom, lookup, coded_row(rows, i));
    }
    return rows != NULL;
}

static Lookup lookup_new(const TaskLine *line)
{
    Lookup lookup = {.line = line};
    memset(lookup.objects, 0xFF, sizeof lookup.objects);
    return lookup;
}

/* Looks a line up by the head's arguments that it always holds, or by each object from `first` to
 * `end`. */
static gboolean follow_modes(Bottom *bottom, const TaskLine *line, guint first, guint end,
                             GError **error)
{
    const Task *task = bottom->saturator->task;
    Lookup lookup = lookup_new(line);
    gboolean has_head = FALSE;
    gboolean has_input = FALSE;
    for (guint i = 0; i < line->relation->arity; i++) {
        const int argument = task_head_argument(task, line, i);
        lookup.objects[i] = argument >= 0 ? (guint16)argument : UNMAPPED;
        has_head |= argument >= 0;
        has_input |= argument < 0 && is_input(line, i);
    }
    if (has_head && !has_input)
        return first > 0 || look_up(bottom, &lookup, error);
    for (guint column = 0; column < line->relation->arity; column++) {
        if (lookup.objects[column] != UNMAPPED || (has_input && !is_input(line, column)))
            continue;
        for (guint object = first; object < end; object++) {
            lookup.objects[column] = (guint16)object;
            if (may_hold(bottom, line, column, object) && !look_up(bottom, &lookup, error))
                return FALSE;
        }
        lookup.objects[column] = UNMAPPED;
    }
    return TRUE;
}

static gboolean add_layers(Bottom *bottom, GError **error)
{
    const Task *task = bottom->saturator->task;
    for (guint layer = 0, first = 0; layer < bottom->saturator->depth; layer++) {
        const guint end = bottom->codes->len;
        /* Determinate atoms go first: a match then fails before it has made any choice. */
        const guint n_lines = task->lines->len;
        for (guint i = 0; i < 2 * n_lines; i++) {
            bottom->most_rows = i < n_lines ? 1 : RECALL;
            if (!follow_modes(bottom, task_line_at(task, i < n_lines ? i : i - n_lines), first, end,
                              error))
                return FALSE;
        }
        if (task->recursive && !follow_modes(bottom, &task->target, first, end, error))
            return FALSE;
        first = end;
    }
    return TRUE;
}

static void add_head(const Bottom *bottom)
{
    const Task *task = bottom->saturator->task;
    g_autoptr(Clause) head = clause_most_general(task->target.relation);
    Variables variables;
    variables_describe(&variables, task, head);
    for (guint i = 0; i < variables.count; i++) {
        add_object(bottom, variables.at[i].column, variables.at[i].modes | MODE_NEW,
                   bottom->example[i]);
        for (guint j = 0; j < MIN(i, 64); j++) {
            if (bottom->example[i] == bottom->example[j] &&
                column_joins(variables.at[i].column, variables.at[j].column))
                g_array_index(bottom->clause->objects, Object, i).equals |= G_GUINT64_CONSTANT(1)
                                                                            << j;
        }
    }
}

const Specific *saturate(Saturator *saturator, guint example, GError **error)
{
    const Specific *known = g_hash_table_lookup(saturator->clauses, GUINT_TO_POINTER(example));
    if (known != NULL)
        return known;
    g_autoptr(Specific) clause = specific_new(saturator->task->target.relation);
    g_autoptr(GArray) codes = g_array_new(FALSE, FALSE, sizeof(Code));
    g_autoptr(GHashTable) rows = bytes_table(NULL);
    Bottom bottom = {saturator, cover_example(saturator->cover, example), clause, codes, rows,
                     RECALL};
    add_head(&bottom);
    if (!interrupt_check(error) || !add_layers(&bottom, error))
        return NULL;
    g_hash_table_insert(saturator->clauses, GUINT_TO_POINTER(example), specific_finish(clause));
    return g_steal_pointer(&clause);
}
