/* The SQL engine: a path's measures are the columns of one query, grouped by example. The joins
 * stay in the server, and a sample is asked for in portions, side by side. */
#include "base/date.h"
#include "base/parallel.h"
#include "db/types.h"
#include "sqlgen/select.h"
#include "table/engines/engine.h"

typedef struct {
    const PathSetup *setup;
    SqlContext context;
    GPtrArray *portions;
    guint n_connections;
} Server;

/* The joins of a path for one portion of the examples. */
typedef struct {
    const Server *server;
    const Path *path;
    Relation own_rows;
    Select *select;
    char *keys;     /* to select */
    char *grouping; /* the same, to group by */
} Query;

static void query_clear(Query *query)
{
    select_free(query->select);
    g_free(query->keys);
    g_free(query->grouping);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Query, query_clear)

static void query_init(Query *query, const Server *server, const Path *path, guint portion,
                       guint32 hops)
{
    *query = (Query){server, path, *path->task->subject.population, select_new(&server->context),
                     NULL,   NULL};
    query->own_rows.filter = server->portions->pdata[portion];
    g_autoptr(Body) spine = body_new();
    path_write_hop(path, 0, spine);
    body_at(spine, 0)->relation = &query->own_rows;
    path_write_hops(path, 0, spine);
    select_join(query->select, spine);
    for (guint hop = path->n_spine; hop < path->n_hops; hop++) {
        g_autoptr(Body) look_up = body_new();
        path_write_hop(path, hop, look_up);
        /* Its linked column gets a variable of its own, which tells whether it has found a row. */
        Term *linked = &body_at(look_up, 0)->args[path->hops[hop].links[0].column];
        g_ptr_array_add(
            look_up, literal_compare(term_variable(VARIABLE_LIMIT - 1 - hop), OP_EQUAL, *linked));
        *linked = term_variable(VARIABLE_LIMIT - 1 - hop);
        if (hops >> hop & 1U)
            select_join_optional(query->select, look_up);
    }
    g_autoptr(Body) days = body_new();
    for (guint i = 0; i < path->fields->len; i++) {
        if ((path_way_to(path, path_field(path, i)->hop) & ~hops) == 0)
            path_write_field(path, path_field(path, i), days);
    }
    select_join(query->select, days);
    const char *keys[ARITY_LIMIT + 1] = {NULL};
    for (guint i = 0; i < path->task->target.relation->arity; i++)
        keys[i] = select_value(query->select, i);
    query->keys = table_examples_key_list(path->task, server->context.dialect, query->select);
    query->grouping = g_strjoinv(", ", (char **)keys);
}

/* Joins each example's latest and first date in one column, as hv_eN.latest and hv_eN.earliest. */
static void join_extremes(const Query *query, guint portion, const Field *field)
{
    g_auto(Query) inner;
    query_init(&inner, query->server, query->path, portion, 0);
    const Dialect dialect = query->server->context.dialect;
    const char *date = select_value(inner.select, field->variable);
    g_auto(Sql) columns = sql_new(dialect);
    g_auto(Sql) on = sql_new(dialect);
    for (guint i = 0; i < query->path->task->target.relation->arity; i++) {
        sql_add(&columns, "%s AS k%u, ", select_value(inner.select, i), i);
        sql_item(&on, " AND ", "hv_e%u.k%u = %s", field->column, i, select_value(query->select, i));
    }
    sql_add(&columns, "MAX(%s) AS latest, MIN(%s) AS earliest", date, date);
    g_autofree char *rows = select_text(inner.select, columns.text->str);
    g_autofree char *join = sql_format(dialect, "\nJOIN (%s\nGROUP BY %s) AS hv_e%u ON %s", rows,
                                       inner.grouping, field->column, on.text->str);
    select_from(query->select, join);
}

static char *condition_for(const Query *query, const RowTest *tests, guint count)
{
    const Path *path = query->path;
    g_autoptr(Body) body = body_new();
    g_auto(Sql) extremes = sql_new(query->server->context.dialect);
    for (guint i = 0; i < count; i++) {
        const Field *field = tests[i].field;
        if (field_is_extreme(field)) {
            sql_add(&extremes, " AND %s = hv_e%u.%s", select_value(query->select, field->variable),
                    field->column, field->kind == FIELD_LATEST ? "latest" : "earliest");
            continue;
        }
        if (field->hop >= path->n_spine &&
            (field->kind == FIELD_NULLNESS || field->kind == FIELD_PRESENCE))
            g_ptr_array_add(
                body, literal_missing(term_variable(VARIABLE_LIMIT - 1 - field->hop), OP_UNEQUAL));
        row_test_write(path, query->server->setup->examples->book, tests[i], body);
    }
    for (guint i = body->len; i-- > 0;) {
        if (literal_computes(body_at(body, i))) /* the query has done that */
            g_ptr_array_remove_index(body, i);
    }
    g_autofree char *condition = select_condition(query->select, body);
    return g_strconcat(condition, extremes.text->str, NULL);
}

/* A field's value on the root path. */
static char *field_value(const Query *query, const Field *field)
{
    const Dialect dialect = query->server->context.dialect;
    const char *value = select_value(query->select, field->variable);
    if (field->kind <= FIELD_DAYS)
        return type_read(dialect, field_column(query->path, field), value);
    const guint n_values = field->kind == FIELD_CATEGORY ? field->categories->len
                                                         : 1 + (field->kind != FIELD_PRESENCE);
    Sql cases = sql_new(dialect);
    sql_add(&cases, "CASE");
    for (guint place = 0; place < n_values; place++) {
        g_autofree char *condition =
            condition_for(query, &(RowTest){.field = field, .value = place}, 1);
        sql_add(&cases, " WHEN %s THEN %u", condition, place);
    }
    sql_add(&cases, field->kind == FIELD_CATEGORY ? " WHEN %s IS NOT NULL THEN %u END" : " END",
            value, n_values);
    return sql_steal(&cases);
}

/* The position of an expression in the select list, to which it is added if it is new. */
static guint column_for(GPtrArray *columns, char *expression)
{
    guint position = columns->len;
    if (g_ptr_array_find_with_equal_func(columns, expression, g_str_equal, &position))
        g_free(expression);
    else
        g_ptr_array_add(columns, expression);
    return position;
}

/* Where a measure is in the select list. An average is divided here, as servers round it
 * differently. */
typedef struct {
    guint value;
    guint divisor;
} Places;

static Places add_aggregate(const Query *query, const Measure *measure, GPtrArray *columns)
{
    static const char *const calls[N_FUNCTIONS] = {
        "COUNT(%s)", "COUNT(DISTINCT %s)", "SUM(%s)", "SUM(%s)", "MIN(%s)", "MAX(%s)"};
    const Dialect dialect = query->server->context.dialect;
    const Column *column =
        measure->field != NULL ? field_column(query->path, measure->field) : &COMPUTED_COLUMN;
    const char *plain =
        measure->field != NULL ? select_value(query->select, measure->field->variable) : "1";
    g_autofree char *value = NULL;
    if (measure->function == FUNCTION_DISTINCT && column->type == COLUMN_TEXT)
        value = type_read_key(dialect, column, plain);
    else
        value = column->type == COLUMN_FLOAT ? type_cast(dialect, &COMPUTED_COLUMN, plain)
                                             : g_strdup(plain);
    g_autofree char *condition =
        condition_for(query, measure->filter.tests, measure->filter.length);
    g_autofree char *operand =
        measure->filter.length > 0
            ? sql_format(dialect, "CASE WHEN %s THEN %s END", condition, value)
            : g_strdup(value);
    g_autofree char *call = sql_format(dialect, calls[measure->function], operand);
    const Column *read = column_kind(column) == KIND_DATE ? column : &COMPUTED_COLUMN;
    Places places = {column_for(columns, measure->function <= FUNCTION_DISTINCT
                                             ? g_strdup(call)
                                             : type_read(dialect, read, call)),
                     0};
    if (measure->function == FUNCTION_AVG)
        places.divisor = column_for(columns, sql_format(dialect, "COUNT(%s)", operand));
    return places;
}

typedef struct {
    const Server *server;
    const Path *path;
    const Measure *measures;
    guint count;
    double *const *values;
    Places *places;
    GPtrArray *statements;
} Measuring;

static gboolean take_measures(Row row, void *data, GError **error G_GNUC_UNUSED)
{
    const Measuring *measuring = data;
    const TableExamples *examples = measuring->server->setup->examples;
    const guint example = table_examples_find(examples, measuring->server->context.dialect, row);
    const char *const *cells = row.values + examples->keys->arity;
    for (guint i = 0; example != G_MAXUINT && i < measuring->count; i++) {
        const Measure *measure = &measuring->measures[i];
        const char *cell = cells[measuring->places[i].value];
        if (cell == NULL)
            continue;
        double value = measure->field != NULL && measure->field->kind == FIELD_DATE
                           ? date_moment(cell)
                           : g_ascii_strtod(cell, NULL);
        if (measuring->path->parent != NULL &&
            (measure->function == FUNCTION_SUM || measure->function == FUNCTION_AVG))
            value = engine_total(measure->function, value,
                                 measure->function == FUNCTION_AVG
                                     ? g_ascii_strtod(cells[measuring->places[i].divisor], NULL)
                                     : 0);
        measuring->values[i][example] = value;
    }
    return TRUE;
}

static gboolean measure_portion(guint job, guint worker, void *data, GError **error)
{
    const Measuring *measuring = data;
    return db_stream(pool_get(measuring->server->setup->pool, worker),
                     measuring->statements->pdata[job], take_measures, data, error);
}

static char *measuring_statement(const Measuring *measuring, guint portion)
{
    const Path *path = measuring->path;
    guint32 hops = 0;
    for (guint i = 0; i < measuring->count; i++)
        hops |= measure_hops(path, &measuring->measures[i]);
    g_auto(Query) query;
    query_init(&query, measuring->server, path, portion, hops);
    g_autoptr(GPtrArray) columns = g_ptr_array_new_with_free_func(g_free);
    guint n_uses[ARITY_LIMIT] = {0}; /* of each column's extremes */
    for (guint i = 0; i < measuring->count; i++) {
        const Measure *measure = &measuring->measures[i];
        for (guint j = 0; j < measure->filter.length; j++) {
            const Field *field = measure->filter.tests[j].field;
            if (field_is_extreme(field) && n_uses[field->column]++ == 0)
                join_extremes(&query, portion, field);
        }
        measuring->places[i] =
            path->parent != NULL
                ? add_aggregate(&query, measure, columns)
                : (Places){column_for(columns, field_value(&query, measure->field)), 0};
    }
    g_ptr_array_add(columns, NULL);
    g_autofree char *values = g_strjoinv(",\n  ", (char **)columns->pdata);
    g_autofree char *list = g_strconcat(query.keys, ",\n  ", values, NULL);
    g_autofree char *rows = select_text(query.select, list);
    return g_strconcat(rows, path->parent != NULL ? "\nGROUP BY " : NULL, query.grouping, NULL);
}

static gboolean sql_measure(void *state, const Path *path, const Measure *measures, guint count,
                            double *const *values, GError **error)
{
    const Server *server = state;
    g_autofree Places *places = g_new0(Places, count);
    g_autoptr(GPtrArray) statements = g_ptr_array_new_with_free_func(g_free);
    Measuring measuring = {server, path, measures, count, values, places, statements};
    for (guint i = 0; i < server->portions->len; i++)
        g_ptr_array_add(statements, measuring_statement(&measuring, i));
    return parallel_for(statements->len, server->n_connections, measure_portion, &measuring, error);
}

/* With a composite key a portion has other rows than examples, so the rows are counted by key. */
static gboolean needs_keys(const Server *server)
{
    return server->setup->examples->sampled && server->setup->examples->keys->arity > 1;
}

typedef struct {
    const Server *server;
    const Column *column; /* NULL if only the rows are counted */
    GArray *counts;
} Counting;

/* A row has the example's key if that is needed, the value's key and spelling if there is a column,
 * and the count. */
static gboolean take_count(Row row, void *data, GError **error)
{
    const Counting *counting = data;
    const TableExamples *examples = counting->server->setup->examples;
    if (needs_keys(counting->server) &&
        table_examples_find(examples, counting->server->context.dialect, row) == G_MAXUINT)
        return TRUE;
    ValueCount count = {CODE_NULL, g_ascii_strtoull(row.values[row.n_values - 1], NULL, 10)};
    if (counting->column != NULL) {
        const char *const *cells = row.values + row.n_values - 3;
        g_autofree char *key =
            cells[0] != NULL ? codebook_canonical(examples->book, counting->column, cells[0], error)
                             : NULL;
        if (key == NULL)
            return cells[0] == NULL;
        Dictionary *dictionary = codebook_dictionary(examples->book, counting->column);
        count.code = dictionary_add(dictionary, key);
        if (codebook_is_opaque(examples->book, counting->column))
            dictionary_offer_spelling(dictionary, count.code, cells[1]);
    }
    g_array_append_val(counting->counts, count);
    return TRUE;
}

/* Counts the first `limit` rows of each portion, by the values of `field` if that is given. */
static gboolean count_by(const Server *server, const Path *path, const Field *field, guint limit,
                         GArray *counts, GError **error)
{
    const Dialect dialect = server->context.dialect;
    Counting counting = {server, field != NULL ? field_column(path, field) : NULL, counts};
    for (guint portion = 0; portion < server->portions->len; portion++) {
        g_auto(Query) query;
        query_init(&query, server, path, portion,
                   field != NULL ? path_way_to(path, field->hop) : 0);
        g_auto(Sql) list = sql_new(dialect);
        g_auto(Sql) grouping = sql_new(dialect);
        sql_add(&list, needs_keys(server) ? "%s, " : "", query.keys);
        sql_add(&grouping, needs_keys(server) ? "%s" : "", query.grouping);
        if (field != NULL) {
            const char *value = select_value(query.select, field->variable);
            g_autofree char *key = type_read_key(dialect, counting.column, value);
            g_autofree char *spelling = type_key_is_opaque(dialect, counting.column)
                                            ? type_least_spelling(dialect, counting.column, value)
                                            : NULL;
            sql_add(&list, spelling != NULL ? "MIN(%s), %s, " : "%s, 0, ", key, spelling);
            sql_item(&grouping, ", ", "%s", value);
        }
        sql_add(&list, grouping.text->len > 0 ? "COUNT(*)" : "1 AS one");
        g_autofree char *rows = select_text(query.select, list.text->str);
        g_autofree char *statement =
            grouping.text->len > 0
                ? g_strconcat(rows, "\nGROUP BY ", grouping.text->str, NULL)
                : sql_format(dialect, "SELECT COUNT(*) FROM (%s LIMIT %u) AS hv_rows", rows, limit);
        if (!db_stream(pool_get(server->setup->pool, portion % server->n_connections), statement,
                       take_count, &counting, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean sql_count_rows(void *state, const Path *path, guint64 limit, guint64 *count,
                               GError **error)
{
    g_autoptr(GArray) counts = g_array_new(FALSE, FALSE, sizeof(ValueCount));
    const gboolean ok =
        count_by(state, path, NULL, (guint)MIN(limit, G_MAXINT32 - 1) + 1, counts, error);
    *count = 0;
    for (guint i = 0; i < counts->len; i++)
        *count += g_array_index(counts, ValueCount, i).rows;
    return ok;
}

static gboolean sql_count_values(void *state, const Path *path, const Field *field, GArray *counts,
                                 GError **error)
{
    return count_by(state, path, field, 0, counts, error);
}

static gboolean sql_open(const PathSetup *setup, void **state, GError **error G_GNUC_UNUSED)
{
    const Dialect dialect = pool_get(setup->pool, 0)->dialect;
    Server *server = *state = g_new(Server, 1);
    GPtrArray *portions = table_examples_portions(setup->examples, dialect);
    *server = (Server){setup,
                       {.dialect = dialect},
                       portions,
                       pool_grow(setup->pool, MIN(setup->threads, portions->len))};
    return TRUE;
}

static void sql_close(void *state)
{
    g_autofree Server *server = state;
    g_ptr_array_unref(server->portions);
}

const PathEngine PATH_ENGINE_SQL = {"sql",          sql_open,         sql_close,
                                    sql_count_rows, sql_count_values, sql_measure};
