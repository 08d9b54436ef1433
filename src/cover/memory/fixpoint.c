#include "cover/memory/fixpoint.h"

#include <string.h>

#include "base/interrupt.h"
#include "cover/memory/plan.h"

enum { FIRST_PLACES = 1024, ROW_OVERHEAD = 32, ROWS_PER_CHECK = 4096 };

typedef struct {
    Tables *tables;
    CodedTable *found; /* every row so far, in order of discovery */
    guint32 *places;   /* a hash set of those: a row's number plus one */
    guint n_places;
    guint64 booked;
    const Literal *head; /* of the clause being run */
    Code row[ARITY_LIMIT];
    GError *error;
} Fixpoint;

static guint32 *probe(const Fixpoint *fixpoint, const Code *row)
{
    const guint arity = fixpoint->found->arity;
    guint32 hash = 0;
    for (guint i = 0; i < arity; i++)
        hash = coded_mix(hash, row[i]);
    for (;; hash++) {
        guint32 *place = &fixpoint->places[hash & (fixpoint->n_places - 1)];
        if (*place == 0 ||
            memcmp(coded_row(fixpoint->found, *place - 1), row, arity * sizeof(Code)) == 0)
            return place;
    }
}

static gboolean add_row(Fixpoint *fixpoint, const Code *row)
{
    CodedTable *found = fixpoint->found;
    if (2 * found->n_rows >= fixpoint->n_places) {
        fixpoint->n_places = MAX(2 * fixpoint->n_places, FIRST_PLACES);
        g_free(fixpoint->places);
        fixpoint->places = g_new0(guint32, fixpoint->n_places);
        for (guint i = 0; i < found->n_rows; i++)
            *probe(fixpoint, coded_row(found, i)) = i + 1;
    }
    guint32 *place = probe(fixpoint, row);
    if (*place != 0)
        return TRUE;
    coded_append_copy(found, row);
    *place = found->n_rows;
    if (found->n_rows % ROWS_PER_CHECK != 0)
        return TRUE;
    const guint64 bytes = ROWS_PER_CHECK * (sizeof(Code) * 2 * found->arity + ROW_OVERHEAD);
    if (!interrupt_check(&fixpoint->error) ||
        !budget_take(&fixpoint->tables->budget, bytes, &fixpoint->error))
        return FALSE;
    fixpoint->booked += bytes;
    return TRUE;
}

static gboolean on_solution(Frame *frame)
{
    Fixpoint *fixpoint = frame->data;
    for (guint i = 0; i < fixpoint->head->arity; i++) {
        if (term_is_variable(fixpoint->head->args[i]))
            fixpoint->row[i] = frame->codes[fixpoint->head->args[i].variable];
    }
    return !add_row(fixpoint, fixpoint->row);
}

/* Runs one clause. If `recent_literal` is given, it reads `recent`. */
static gboolean derive(Fixpoint *fixpoint, const Clause *clause, const Literal *recent_literal,
                       MemoryTable *recent)
{
    const Literal *head = clause->head;
    for (guint i = 0; i < head->arity; i++) {
        const Column *column = &head->relation->columns[i];
        if (term_is_variable(head->args[i]))
            continue;
        const char *key =
            tables_key(fixpoint->tables, column, head->args[i].text, &fixpoint->error);
        if (key == NULL)
            return FALSE;
        fixpoint->row[i] =
            dictionary_add(codebook_dictionary(fixpoint->tables->cover->book, column), key);
    }
    g_autoptr(Plan) plan = plan_new(fixpoint->tables, clause);
    plan->recent_literal = recent_literal;
    plan->recent = recent;
    const VarSet wanted = literal_variables(head);
    const PlanStep *steps = plan_body(plan, clause->body, (VarSet){{0}}, &wanted);
    Frame frame = {.on_solution = on_solution, .data = fixpoint};
    fixpoint->head = head;
    plan_start(plan, &frame);
    return plan_check(plan, &fixpoint->error) && !steps_run(steps, &frame);
}

/* Appends the rows that `table` does not have yet. */
static void catch_up(Fixpoint *fixpoint, MemoryTable *table)
{
    const CodedTable *found = fixpoint->found;
    while (table->rows->n_rows < found->n_rows) {
        const Code *row = coded_row(found, table->rows->n_rows);
        coded_append_copy(table->rows, row);
    }
    tables_changed(fixpoint->tables, table);
}

/* Each way of using at least one of the last round's rows, those from `start` on. */
static gboolean run_round(Fixpoint *fixpoint, const Theory *ground, MemoryTable *all, guint start)
{
    CodedTable rows = *all->rows;
    rows.n_rows -= start;
    rows.codes += (gsize)start * rows.arity;
    g_autoptr(GPtrArray) indexes = g_ptr_array_new_with_free_func((GDestroyNotify)coded_index_free);
    MemoryTable recent = {all->relation, &rows, indexes, 0};
    gboolean ok = TRUE;
    for (guint i = 0; ok && i < ground->len; i++) {
        const Clause *clause = theory_at(ground, i);
        for (guint j = 0; ok && j < clause->body->len; j++)
            ok = body_at(clause->body, j)->relation != all->relation ||
                 derive(fixpoint, clause, body_at(clause->body, j), &recent);
    }
    tables_changed(fixpoint->tables, &recent);
    return ok;
}

gboolean fixpoint_compute(Tables *tables, const Theory *ground, const Bitset *examples,
                          GError **error)
{
    MemoryTable *all = tables_get(tables, tables->cover->setup.task->target.relation);
    g_autoptr(CodedTable) found = coded_new(all->rows->arity);
    Fixpoint fixpoint = {.tables = tables, .found = found};
    all->rows->n_rows = 0;

    gboolean ok = TRUE;
    for (guint i = 0; ok && i < ground->len; i++)
        ok = clause_is_recursive(theory_at(ground, i)) ||
             derive(&fixpoint, theory_at(ground, i), NULL, NULL);
    while (ok && all->rows->n_rows < found->n_rows) {
        const guint start = all->rows->n_rows;
        catch_up(&fixpoint, all);
        ok = run_round(&fixpoint, ground, all, start);
    }
    for (guint example = 0;
         ok && examples != NULL && (example = bitset_next(examples, example)) < examples->size;
         example++)
        ok = add_row(&fixpoint, coded_row(tables->cover->examples->table, example));
    catch_up(&fixpoint, all);

    g_free(fixpoint.places);
    budget_return(&tables->budget, fixpoint.booked);
    return ok || error_pass(error, &fixpoint.error);
}
