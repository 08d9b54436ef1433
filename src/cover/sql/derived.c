#include "cover/sql/derived.h"

#include "base/interrupt.h"
#include "base/names.h"
#include "db/capability.h"
#include "db/ddl.h"
#include "db/inline_rows.h"
#include "db/session.h"
#include "db/types.h"
#include "sqlgen/recursion.h"
#include "sqlgen/view.h"

/* MySQL cannot name a temporary table twice in a query, so a second mention reads a copy. */
static gboolean needs_copy(const Derived *derived)
{
    return !dialect_has(derived->db->dialect, CAPABILITY_REOPEN_TEMPORARY);
}

void derived_clear(Derived *derived)
{
    g_clear_pointer(&derived->listed, g_free);
}

/* The rows of a fixpoint, as the client collects them. */
typedef struct {
    const Relation *relation;
    GHashTable *known; /* each row's keys */
    InlineRows all;
    InlineRows last;
    char *all_before; /* the queries for those two as the round began */
    char *last_before;
    gboolean grew; /* in the round before */
} Listing;

/* A row has each column's key, then its value. */
static gboolean take_row(Row row, void *data, GError **error)
{
    Listing *listing = data;
    g_autoptr(GString) key = g_string_new(NULL);
    const char *values[ARITY_LIMIT];
    for (gsize i = 0; i < listing->all.n_columns; i++) {
        values[i] = row.values[2 * i + 1];
        const Column *column = &listing->all.columns[i];
        g_autofree char *canonical =
            values[i] != NULL ? type_canonical(listing->all.sql.dialect, column, row.values[2 * i])
                              : NULL;
        name_add_to_key(key, canonical);
    }
    if (g_hash_table_add(listing->known, g_strdup(key->str))) {
        inline_rows_add(&listing->all, values);
        inline_rows_add(&listing->last, values);
    }
    return interrupt_check(error);
}

static gboolean collect(Db *db, Listing *listing, const char *rows, GError **error)
{
    g_auto(Sql) list = sql_new(db->dialect);
    for (guint i = 0; i < listing->all.n_columns; i++) {
        const Column *column = &listing->all.columns[i];
        g_autofree char *name = sql_format(db->dialect, "%I", column->name);
        g_autofree char *key = type_read_key(db->dialect, column, name);
        g_autofree char *value = type_read(db->dialect, column, name);
        sql_item(&list, ", ", "%s, %s", key, value);
    }
    g_autofree char *query =
        sql_format(db->dialect, "SELECT %s FROM (%s) AS hv_new", list.text->str, rows);
    return db_stream(db, query, take_row, listing, error);
}

static void listing_clear(void *data)
{
    Listing *listing = data;
    g_hash_table_unref(listing->known);
    inline_rows_clear(&listing->all);
    inline_rows_clear(&listing->last);
    g_free(listing->all_before);
    g_free(listing->last_before);
}

static Listing *listing_of(const GArray *listings, const Relation *relation)
{
    for (guint i = 0; i < listings->len; i++) {
        if (g_array_index(listings, Listing, i).relation == relation)
            return &g_array_index(listings, Listing, i);
    }
    return NULL;
}

static void add_listing(GArray *listings, Dialect dialect, const Relation *relation)
{
    if (listing_of(listings, relation) == NULL) {
        const Listing listing = {
            .relation = relation,
            .known = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
            .all = inline_rows_new(dialect, relation->columns, relation->arity),
            .last = inline_rows_new(dialect, relation->columns, relation->arity)};
        g_array_append_val(listings, listing);
    }
}

/* Returns whether the last round found a row. */
static gboolean start_round(const GArray *listings)
{
    gboolean grew = FALSE;
    for (guint i = 0; i < listings->len; i++) {
        Listing *listing = &g_array_index(listings, Listing, i);
        g_free(listing->all_before);
        g_free(listing->last_before);
        listing->all_before = inline_rows_query(&listing->all);
        listing->last_before = inline_rows_query(&listing->last);
        listing->grew = listing->last.n_rows > 0;
        grew |= listing->grew;
        g_string_truncate(listing->last.sql.text, listing->last.n_rows = 0);
    }
    return grew;
}

/* In a round, one mention of one predicate reads the last round's rows, and the others all. */
typedef struct {
    const GArray *listings;
    const Listing *recent;
    guint occurrence;
} Round;

static char *round_table(const Relation *relation, guint occurrence, const void *data)
{
    const Round *round = data;
    const Listing *listing = listing_of(round->listings, relation);
    const gboolean recent = listing == round->recent && occurrence == round->occurrence;
    return listing != NULL
               ? g_strconcat("(", recent ? listing->last_before : listing->all_before, ")", NULL)
               : NULL;
}

static gboolean derive(Db *db, const Clause *clause, const Round *round, GError **error)
{
    g_autofree char *rows = view_clause_rows(&(SqlContext){db->dialect, round_table, round}, clause,
                                             ROWS_DISTINCT | ROWS_FLAT);
    return collect(db, listing_of(round->listings, clause->head->relation), rows, error);
}

static gboolean run_clause(Db *db, const Clause *clause, const GArray *listings, gboolean first,
                           GError **error)
{
    gboolean recurs = FALSE;
    for (guint i = 0; i < listings->len; i++) {
        Round round = {listings, &g_array_index(listings, Listing, i), 0};
        const guint mentions = body_mentions(clause->body, round.recent->relation);
        recurs |= mentions > 0;
        for (; round.recent->grew && round.occurrence < mentions; round.occurrence++) {
            if (!derive(db, clause, &round, error))
                return FALSE;
        }
    }
    return recurs || !first || derive(db, clause, &(Round){.listings = listings}, error);
}

GPtrArray *derived_queries(Db *db, const Theory *clauses, const GPtrArray *relations,
                           GError **error)
{
    g_autoptr(GArray) listings = g_array_new(FALSE, FALSE, sizeof(Listing));
    g_array_set_clear_func(listings, listing_clear);
    for (guint i = 0; i < relations->len; i++)
        add_listing(listings, db->dialect, relations->pdata[i]);
    for (guint i = 0; i < clauses->len; i++)
        add_listing(listings, db->dialect, theory_at(clauses, i)->head->relation);
    for (gboolean first = TRUE; start_round(listings) || first; first = FALSE) {
        for (guint i = 0; i < clauses->len; i++) {
            if (!run_clause(db, theory_at(clauses, i), listings, first, error))
                return NULL;
        }
    }
    GPtrArray *queries = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < relations->len; i++)
        g_ptr_array_add(queries, g_steal_pointer(&g_array_index(listings, Listing, i).all_before));
    return queries;
}

static char *list_fixpoint(Db *db, const Relation *relation, const Theory *clauses, GError **error)
{
    g_autoptr(GPtrArray) one = g_ptr_array_new();
    g_ptr_array_add(one, (Relation *)relation);
    g_autoptr(GPtrArray) queries = derived_queries(db, clauses, one, error);
    return queries != NULL ? g_ptr_array_steal_index(queries, 0) : NULL;
}

char *derived_query(Db *db, const Theory *clauses, GError **error)
{
    if (theory_is_recursive(clauses))
        return list_fixpoint(db, theory_at(clauses, 0)->head->relation, clauses, error);
    return view_union_rows(&(SqlContext){.dialect = db->dialect}, clauses);
}

static gboolean compute_listed(Derived *derived, const Theory *clauses, const char *extra,
                               GError **error)
{
    g_autofree char *rows = list_fixpoint(derived->db, derived->relation, clauses, error);
    derived_clear(derived);
    if (rows != NULL)
        derived->listed =
            sql_format(derived->db->dialect,
                       extra != NULL ? "(SELECT * FROM (%s) AS hv_derived UNION ALL %s)" : "(%s)",
                       rows, extra);
    return rows != NULL;
}

gboolean derived_compute(Derived *derived, const Theory *clauses, const char *extra, GError **error)
{
    Db *db = derived->db;
    if (!session_has_temporary_tables(db, derived->schema))
        return compute_listed(derived, clauses, extra, error);
    g_autoptr(Script) script = script_new(db->dialect);
    recursion_add_fixpoint(script, derived->schema, clauses);
    g_autofree char *all =
        recursion_table(db->dialect, derived->schema, derived->relation, FIXPOINT_ALL);
    g_autofree char *copy =
        recursion_table(db->dialect, derived->schema, derived->relation, FIXPOINT_LAST);
    return script_run(script, db, PHASE_START, error) &&
           script_run(script, db, PHASE_ROUND, error) &&
           (extra == NULL || db_run(db, error, "INSERT INTO %s %s", all, extra)) &&
           (!needs_copy(derived) ||
            db_run(db, error, "INSERT INTO %s SELECT * FROM %s", copy, all)) &&
           ddl_analyze_temporary(db, all, error);
}

char *derived_table_for(const Relation *relation, guint occurrence, const void *data)
{
    const Derived *derived = data;
    if (relation != derived->relation)
        return NULL;
    if (derived->listed != NULL)
        return g_strdup(derived->listed);
    return recursion_table(derived->db->dialect, derived->schema, relation,
                           needs_copy(derived) && occurrence % 2 == 1 ? FIXPOINT_LAST
                                                                      : FIXPOINT_ALL);
}
