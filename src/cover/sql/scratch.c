#include "cover/sql/scratch.h"

#include "base/names.h"
#include "db/batch.h"
#include "db/ddl.h"
#include "db/inline_rows.h"
#include "db/session.h"

enum { INDEX_COLUMN_LIMIT = 16, IDS_PER_DELETE = 10000, LISTED_PER_QUERY = 2000 };

static const char *const SET_TABLES[N_SETS] = {"hornview_positives", "hornview_negatives",
                                               "hornview_examples"};
static const char SOLUTIONS_TABLE[] = "hornview_solutions";

void scratch_init(Scratch *scratch, const Cover *cover, Db *db)
{
    *scratch = (Scratch){
        .cover = cover,
        .db = db,
        .has_tables = session_has_temporary_tables(db, cover->setup.scratch_schema),
        .context = {db->dialect, derived_table_for, &scratch->derived},
        .derived = {db, cover->setup.scratch_schema, cover->setup.task->target.relation, NULL}};
}

static char *table_name(const Scratch *scratch, const char *table)
{
    return sql_temporary_name(scratch->db->dialect, scratch->cover->setup.scratch_schema, table);
}

static gboolean drop_table(const Scratch *scratch, const char *table, GError **error)
{
    g_autofree char *name = table_name(scratch, table);
    return ddl_drop_temporary(scratch->db, name, error);
}

void scratch_clear(Scratch *scratch)
{
    for (guint set = 0; set < N_SETS; set++) {
        if (scratch->held[set] != NULL && scratch->has_tables)
            drop_table(scratch, SET_TABLES[set], NULL);
        g_clear_pointer(&scratch->held[set], g_free);
        g_clear_pointer(&scratch->listed[set], g_free);
    }
    if (scratch->has_solutions)
        drop_table(scratch, SOLUTIONS_TABLE, NULL);
    derived_clear(&scratch->derived);
}

/* The example's number, then the target's arguments. The caller frees them. */
static Column *set_columns(const Relation *target)
{
    Column *columns = g_new0(Column, target->arity + 1);
    columns[0] = (Column){.name = "id", .type = COLUMN_INTEGER, .width = 9};
    for (guint i = 0; i < target->arity; i++) {
        columns[i + 1] = target->columns[i];
        columns[i + 1].name = name_phrase("a%u", i);
    }
    return columns;
}

/* The index lets the server drive a join from a background table that has none of its own. */
static gboolean create_set(const Scratch *scratch, SetName set, GError **error)
{
    const Relation *target = scratch->cover->setup.task->target.relation;
    g_autofree Column *described = set_columns(target);
    g_autoptr(GArray) columns = g_array_new(FALSE, FALSE, sizeof(Column));
    g_array_append_vals(columns, described, target->arity + 1);
    const Table table = {.schema = scratch->cover->setup.scratch_schema,
                         .name = SET_TABLES[set],
                         .columns = columns};
    return ddl_create_temporary(scratch->db, &table, MIN(target->arity, INDEX_COLUMN_LIMIT), error);
}

/* Fills `values` with a row of set_columns(). */
static const char *const *example_row(const Cover *cover, guint example, GPtrArray *values)
{
    const Relation *target = cover->setup.task->target.relation;
    g_ptr_array_set_size(values, 0);
    g_ptr_array_add(values, g_strdup_printf("%u", example));
    for (guint i = 0; i < target->arity; i++)
        g_ptr_array_add(values, codebook_constant(cover->book, &target->columns[i],
                                                  cover_example(cover, example)[i]));
    return (const char *const *)values->pdata;
}

static gboolean insert_examples(const Scratch *scratch, const char *table, const Bitset *examples,
                                GError **error)
{
    const Relation *target = scratch->cover->setup.task->target.relation;
    g_autofree Column *columns = set_columns(target);
    g_auto(Batch) batch = batch_new(scratch->db, table, columns, target->arity + 1);
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func(g_free);
    BITSET_FOREACH (example, examples) {
        if (!batch_add(&batch, example_row(scratch->cover, example, values), error))
            return FALSE;
    }
    return batch_flush(&batch, error);
}

static void list_examples(Scratch *scratch, SetName set, const Bitset *examples)
{
    const Relation *target = scratch->cover->setup.task->target.relation;
    g_autofree Column *columns = set_columns(target);
    g_auto(InlineRows) rows = inline_rows_new(scratch->db->dialect, columns, target->arity + 1);
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func(g_free);
    BITSET_FOREACH (example, examples)
        inline_rows_add(&rows, example_row(scratch->cover, example, values));
    g_free(scratch->listed[set]);
    g_free(scratch->held[set]);
    scratch->listed[set] = inline_rows_query(&rows);
    scratch->held[set] = bitset_copy(examples);
}

GPtrArray *scratch_portions(const Scratch *scratch, const Bitset *examples)
{
    GPtrArray *portions = g_ptr_array_new_with_free_func(g_free);
    if (scratch->has_tables) {
        g_ptr_array_add(portions, bitset_copy(examples));
        return portions;
    }
    guint count = 0;
    BITSET_FOREACH (example, examples) {
        if (count++ % LISTED_PER_QUERY == 0)
            g_ptr_array_add(portions, bitset_new(examples->size));
        bitset_add(portions->pdata[portions->len - 1], example);
    }
    return portions;
}

static gboolean delete_examples(const Scratch *scratch, const char *table, const Bitset *examples,
                                GError **error)
{
    g_auto(Sql) ids = sql_new(scratch->db->dialect);
    guint n_ids = 0;
    BITSET_FOREACH (example, examples) {
        sql_item(&ids, ",", "%u", example);
        if (++n_ids % IDS_PER_DELETE != 0 && bitset_next(examples, example + 1) < examples->size)
            continue;
        if (!db_run(scratch->db, error, "DELETE FROM %s WHERE id IN (%s)", table, ids.text->str))
            return FALSE;
        g_string_truncate(ids.text, 0);
    }
    return TRUE;
}

gboolean scratch_hold(Scratch *scratch, SetName set, const Bitset *examples, GError **error)
{
    Bitset **held = &scratch->held[set];
    if (*held != NULL && bitset_equal(*held, examples))
        return TRUE;
    if (!scratch->has_tables) {
        list_examples(scratch, set, examples);
        return TRUE;
    }
    /* Start afresh when that is less work than deleting. */
    if (*held != NULL && 2 * bitset_count_both(*held, examples) < bitset_count(*held)) {
        g_clear_pointer(held, g_free);
        if (!drop_table(scratch, SET_TABLES[set], error))
            return FALSE;
    }
    if (*held == NULL && !create_set(scratch, set, error))
        return FALSE;

    g_autoptr(Bitset) leaving = *held != NULL ? *held : bitset_new(examples->size);
    g_autoptr(Bitset) coming = bitset_copy(examples);
    *held = bitset_copy(examples);
    bitset_subtract(coming, leaving);
    bitset_subtract(leaving, examples);
    g_autofree char *table = table_name(scratch, SET_TABLES[set]);
    return delete_examples(scratch, table, leaving, error) &&
           insert_examples(scratch, table, coming, error) &&
           ddl_analyze_temporary(scratch->db, table, error);
}

/* With `listed`, it reads that query in place of the table. */
static Select *select_table(const Scratch *scratch, const char *table, const char *listed)
{
    g_autofree char *name =
        listed != NULL ? g_strconcat("(", listed, ")", NULL) : table_name(scratch, table);
    g_autofree char *from = g_strconcat(name, " AS hv_e", NULL);
    Select *select = select_new(&scratch->context);
    select_from(select, from);
    return select;
}

Select *scratch_select_examples(const Scratch *scratch, SetName set, const Literal *head)
{
    Select *select = select_table(scratch, SET_TABLES[set], scratch->listed[set]);
    for (guint i = 0; i < head->arity; i++)
        select_unify(select, head->args[i], &head->relation->columns[i],
                     name_phrase("hv_e.a%u", i));
    return select;
}

gboolean scratch_store_solutions(Scratch *scratch, const Select *select, VarSet variables,
                                 GError **error)
{
    if (scratch->has_solutions && !drop_table(scratch, SOLUTIONS_TABLE, error))
        return FALSE;
    g_auto(Sql) columns = sql_new(scratch->db->dialect);
    sql_add(&columns, "DISTINCT hv_e.id AS id");
    VARSET_FOREACH (variable, &variables)
        sql_add(&columns, ", %s AS v%u", select_value(select, variable), variable);
    g_autofree char *rows = select_text(select, columns.text->str);
    g_autofree char *name = table_name(scratch, SOLUTIONS_TABLE);

    scratch->has_solutions = ddl_create_temporary_as(scratch->db, name, rows, error);
    return scratch->has_solutions;
}

Select *scratch_select_solutions(const Scratch *scratch, const Select *source, VarSet variables)
{
    Select *select = select_table(scratch, SOLUTIONS_TABLE, NULL);
    VARSET_FOREACH (variable, &variables)
        select_unify(select, term_variable(variable), select_column(source, variable),
                     name_phrase("hv_e.v%u", variable));
    return select;
}
