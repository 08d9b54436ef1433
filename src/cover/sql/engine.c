/* The SQL engine. The server joins a pack's base once for the positives and once for the negatives,
 * and answers each shape from those solutions with a grouped query. */
#include "cover/sql/histogram.h"
#include "cover/sql/scratch.h"
#include "db/formula_sql.h"
#include "db/session.h"
#include "db/types.h"

/* Negatives do not change from rule to rule. Counts over at least this many are worth keeping. */
enum { MANY_NEGATIVES = 2000 };

typedef struct {
    Bitset *negatives; /* the largest set that has been counted ... */
    GPtrArray *known;  /* ... and, by shape, the last histogram over it, or NULL */
} Memo;

typedef struct {
    Scratch *scratches; /* by worker */
    /* What the target stands for. A connection computes that when it first needs it. */
    guint assumption;
    Theory *theory;
    Bitset *examples;
} SqlEngine;

/* One class of examples, for one pack. Nothing is sent until a shape needs it. */
typedef struct {
    Scratch *scratch;
    const Pack *pack;
    SetName set;
    const Bitset *examples;
    gboolean shared; /* several shapes will ask, so the solutions are worth storing */
    Select *stored;  /* the query whose solutions are stored */
} Side;

static GPtrArray *histograms_new(const Pack *pack)
{
    GPtrArray *histograms = g_ptr_array_new_with_free_func((GDestroyNotify)histogram_free);
    g_ptr_array_set_size(histograms, (int)pack->shapes->len);
    return histograms;
}

static void memo_free(void *data)
{
    g_autofree Memo *memo = data;
    g_clear_pointer(&memo->known, g_ptr_array_unref);
    g_free(memo->negatives);
}

static void side_clear(Side *side)
{
    select_free(side->stored);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Side, side_clear)

/* A query for the solutions of the base and one shape's tests. */
static Select *side_select(Side *side, const Shape *shape, GError **error)
{
    const Clause *base = side->pack->base;
    const VarSet frontier = pack_frontier(side->pack);
    if (side->stored == NULL) {
        if (!scratch_hold(side->scratch, side->set, side->examples, error))
            return NULL;
        Select *select = scratch_select_examples(side->scratch, side->set, base->head);
        select_require(select, base->body, frontier);
        if (!side->shared) {
            select_join(select, shape->tests);
            return select;
        }
        side->stored = select;
        if (!scratch_store_solutions(side->scratch, select, frontier, error))
            return NULL;
    }
    Select *select = scratch_select_solutions(side->scratch, side->stored, frontier);
    select_join(select, shape->tests);
    return select;
}

/* Counts one class for each of the shapes whose positions are in `wanted`. */
static gboolean count_side(Scratch *scratch, const Pack *pack, SetName set, const Bitset *examples,
                           const GArray *wanted, GError **error)
{
    g_autoptr(GPtrArray) portions = scratch_portions(scratch, examples);
    for (guint portion = 0; portion < portions->len; portion++) {
        g_auto(Side) side = {
            scratch, pack, set, portions->pdata[portion], wanted->len > 1 && scratch->has_tables,
            NULL};
        for (guint i = 0; i < wanted->len; i++) {
            const guint position = g_array_index(wanted, guint, i);
            Histogram *histogram = pack->answer->pdata[position];
            g_autoptr(Select) select = side_select(&side, pack_shape(pack, position), error);
            if (select == NULL ||
                !(set == SET_POSITIVES
                      ? histogram_count_positives(histogram, scratch->db, select,
                                                  portions->len == 1, error)
                      : histogram_count_negatives(histogram, scratch->db, select, error)))
                return FALSE;
        }
    }
    return TRUE;
}

/* Makes sure that the connection can answer a query on `body`. */
static gboolean catch_up(const Cover *cover, Scratch *scratch, const Body *body, GError **error)
{
    const SqlEngine *engine = cover->state;
    const Relation *target = cover->setup.task->target.relation;
    if (scratch->assumption == engine->assumption || body_mentions(body, target) == 0)
        return TRUE;
    g_autofree char *extra = NULL;
    if (engine->examples != NULL) {
        if (!scratch_hold(scratch, SET_ANY, engine->examples, error))
            return FALSE;
        g_autoptr(Clause) any = clause_most_general(target);
        g_autoptr(Select) select = scratch_select_examples(scratch, SET_ANY, any->head);
        g_auto(Sql) columns = sql_new(scratch->db->dialect);
        for (guint i = 0; i < target->arity; i++)
            sql_item(&columns, ", ", "%s", select_value(select, i));
        extra = select_text(select, columns.text->str);
    }
    scratch->assumption = engine->assumption;
    return derived_compute(&scratch->derived, engine->theory, extra, error);
}

static gboolean sql_assume(Cover *cover, const Theory *ground, const Bitset *examples,
                           GError **error G_GNUC_UNUSED)
{
    SqlEngine *engine = cover->state;
    engine->assumption++;
    g_ptr_array_unref(engine->theory);
    engine->theory = theory_copy(ground);
    g_free(engine->examples);
    engine->examples = examples != NULL ? bitset_copy(examples) : NULL;
    return TRUE;
}

static Memo *memo_for(Pack *pack, const Bitset *negatives)
{
    if (pack->memo == NULL) {
        pack->memo = g_new0(Memo, 1);
        pack->free_memo = memo_free;
    }
    Memo *memo = pack->memo;
    if (bitset_count(negatives) >
        (memo->negatives != NULL ? bitset_count(memo->negatives) : MANY_NEGATIVES)) {
        g_free(memo->negatives);
        g_clear_pointer(&memo->known, g_ptr_array_unref);
        memo->negatives = bitset_copy(negatives);
        memo->known = histograms_new(pack);
    }
    return memo;
}

static gboolean sql_count(Cover *cover, guint worker, Pack *pack, const Bitset *examples,
                          GError **error)
{
    Scratch *scratch = ((SqlEngine *)cover->state)->scratches + worker;
    if (!catch_up(cover, scratch, pack->base->body, error))
        return FALSE;
    g_autoptr(Bitset) positives = bitset_both(examples, cover->positives);
    g_autoptr(Bitset) negatives = bitset_copy(examples);
    bitset_subtract(negatives, positives);
    pack->answer = histograms_new(pack);
    const Memo *memo = memo_for(pack, negatives);
    GPtrArray *known = memo->negatives != NULL && bitset_equal(memo->negatives, negatives) &&
                               !clause_is_recursive(pack->base)
                           ? memo->known
                           : NULL;

    g_autoptr(GArray) wanted = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = 0; i < pack->shapes->len; i++) {
        pack->answer->pdata[i] = histogram_new(pack_shape(pack, i), cover->book);
        if (!pack_shape(pack, i)->skip)
            g_array_append_val(wanted, i);
    }
    if (!count_side(scratch, pack, SET_POSITIVES, positives, wanted, error))
        return FALSE;

    g_array_set_size(wanted, 0);
    for (guint i = 0; i < pack->shapes->len; i++) {
        Histogram *histogram = pack->answer->pdata[i];
        if (!pack_shape(pack, i)->skip && histogram_is_promising(histogram) &&
            !(known != NULL && known->pdata[i] != NULL &&
              histogram_reuse_negatives(histogram, known->pdata[i])))
            g_array_append_val(wanted, i);
    }
    if (!count_side(scratch, pack, SET_NEGATIVES, negatives, wanted, error))
        return FALSE;

    for (guint i = 0; i < pack->shapes->len; i++) {
        if (histogram_is_promising(pack->answer->pdata[i]))
            histogram_bins(pack->answer->pdata[i], pack_shape(pack, i)->bins);
        shape_accumulate(pack_shape(pack, i));
    }
    for (guint i = 0; known != NULL && i < wanted->len; i++) {
        const guint position = g_array_index(wanted, guint, i);
        histogram_free(known->pdata[position]);
        known->pdata[position] = g_steal_pointer(&pack->answer->pdata[position]);
    }
    return TRUE;
}

static gboolean take_example(Row row, void *covered, GError **error G_GNUC_UNUSED)
{
    bitset_add(covered, (guint)g_ascii_strtoull(row.values[0], NULL, 10));
    return TRUE;
}

static gboolean sql_clause(Cover *cover, guint worker, const Clause *clause, const Bitset *examples,
                           Bitset *covered, GError **error)
{
    Scratch *scratch =
        ((SqlEngine *)cover->state)->scratches + (worker == ALL_WORKERS ? 0 : worker);
    g_autoptr(GPtrArray) portions = scratch_portions(scratch, examples);
    gboolean ok = catch_up(cover, scratch, clause->body, error);
    for (guint i = 0; ok && i < portions->len; i++) {
        if (!scratch_hold(scratch, SET_ANY, portions->pdata[i], error))
            return FALSE;
        g_autoptr(Select) select = scratch_select_examples(scratch, SET_ANY, clause->head);
        select_require(select, clause->body, (VarSet){{0}});
        g_autofree char *query = select_text(select, "hv_e.id");
        ok = db_stream(scratch->db, query, take_example, covered, error);
    }
    return ok;
}

static CodedTable *sql_facts(Cover *cover, const Relation *relation, const Code *key, guint limit,
                             GError **error)
{
    Db *db = pool_get(cover->setup.pool, 0);
    g_auto(Sql) tests = sql_new(db->dialect);
    for (guint i = 0; i < relation->arity; i++) {
        if (key[i] == CODE_ABSENT)
            continue;
        const Column *column = &relation->columns[i];
        g_autofree char *value = formula_sql(db->dialect, column, "hv_t");
        g_autofree char *constant =
            type_constant(db->dialect, column, cover_constant(cover, column, key[i]));
        sql_item(&tests, " AND ", "%s = %s", value, constant);
    }
    g_autofree char *rest =
        sql_format(db->dialect, "%s%s LIMIT %u", tests.text->len > 0 ? "WHERE " : "",
                   tests.text->str, limit + 1);
    return codebook_read(cover->book, db, &(Reading){.relation = relation, .rest = rest}, error);
}

/* Where a collation holds several spellings equal, constants need the one that the memory engine
 * would choose. */
static gboolean read_spellings(Cover *cover, Db *db, GError **error)
{
    const Task *task = cover->setup.task;
    codebook_dictionary(cover->book, &COMPUTED_COLUMN);
    for (guint i = 0; i < task->lines->len; i++) {
        const TaskLine *line = task_line_at(task, i);
        for (guint j = 0; j < line->relation->arity; j++) {
            Relation column = *line->relation;
            column.arity = 1;
            column.columns += j;
            codebook_dictionary(cover->book, column.columns);
            if (!(line->arguments[j].modes & MODE_CONSTANT) ||
                !type_key_is_opaque(db->dialect, column.columns))
                continue;
            const Reading reading = {.relation = &column, .distinct = TRUE};
            g_autoptr(CodedTable) values = codebook_read(cover->book, db, &reading, error);
            if (values == NULL)
                return FALSE;
        }
    }
    return TRUE;
}

/* The session finds out by making a table, and remembers the answer. */
static void sql_prepare(Cover *cover)
{
    session_has_temporary_tables(pool_get(cover->setup.pool, 0), cover->setup.scratch_schema);
}

static gboolean sql_open(Cover *cover, GError **error)
{
    Pool *pool = cover->setup.pool;
    cover->n_workers = pool_grow(pool, cover->n_workers);
    SqlEngine *engine = g_new(SqlEngine, 1);
    *engine = (SqlEngine){.scratches = g_new(Scratch, cover->n_workers), .theory = theory_new()};
    for (guint i = 0; i < cover->n_workers; i++)
        scratch_init(&engine->scratches[i], cover, pool_get(pool, i));
    cover->state = engine;
    if (!engine->scratches[0].has_tables)
        note(cover->setup.notes, NOTE_INFO,
             "the server allows no temporary tables, so each query lists its examples, which is "
             "slower");
    return read_spellings(cover, pool_get(pool, 0), error);
}

static void sql_close(Cover *cover)
{
    g_autofree SqlEngine *engine = cover->state;
    for (guint i = 0; i < cover->n_workers; i++)
        scratch_clear(&engine->scratches[i]);
    g_free(engine->scratches);
    g_ptr_array_unref(engine->theory);
    g_free(engine->examples);
}

const Engine engine_sql = {
    .name = "sql",
    .prepare = sql_prepare,
    .open = sql_open,
    .close = sql_close,
    .count = sql_count,
    .clause = sql_clause,
    .assume = sql_assume,
    .facts = sql_facts,
};
