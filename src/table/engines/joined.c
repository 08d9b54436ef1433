#include "table/engines/joined.h"

#include "base/interrupt.h"

enum { GROWTH_ROWS = 64 * 1024 };

/* Finds a hop's rows for the rows of the hops before it. */
typedef struct {
    const Hop *hop;
    const CodedTable *table;
    const CodedTable *from[LINK_LIMIT];
    CodedIndex *index;
    const double *moments; /* of the hop's dates, or NULL */
    const double *as_of;   /* of the examples' */
} Matcher;

static Matcher matcher_new(const Joined *joined, guint position)
{
    const Path *path = joined->path;
    const Hop *hop = &path->hops[position];
    Copy *copy = copies_for(joined->copies, path, position);
    Matcher matcher = {.hop = hop, .table = copy->rows};
    guint columns[LINK_LIMIT];
    for (guint i = 0; i < hop->n_links; i++) {
        columns[i] = hop->links[i].column;
        matcher.from[i] = copies_for(joined->copies, path, hop->links[i].from)->rows;
    }
    matcher.index = coded_index_new(copy->rows, columns, hop->n_links);
    if (hop->dated >= 0) {
        matcher.moments = copy_moments(joined->copies, copy, (guint)hop->dated);
        matcher.as_of =
            copy_moments(joined->copies, copies_for(joined->copies, path, 0), hop->before);
    }
    return matcher;
}

/* The search for one row's matches. */
typedef struct {
    Code key[LINK_LIMIT];
    double before;
    guint32 at;
    guint32 end;
} Cursor;

/* `rows` has the row of each earlier hop that the links name, and of hop 0. */
static Cursor cursor_for(const Matcher *matcher, const guint32 *rows)
{
    static const guint IN_ORDER[LINK_LIMIT] = {0, 1, 2,  3,  4,  5,  6,  7,
                                               8, 9, 10, 11, 12, 13, 14, 15};
    Cursor cursor = {.before = matcher->as_of != NULL ? matcher->as_of[rows[0]] : 0};
    for (guint i = 0; i < matcher->hop->n_links; i++) {
        const Link *link = &matcher->hop->links[i];
        cursor.key[i] = rows[link->from] != NO_ROW
                            ? coded_row(matcher->from[i], rows[link->from])[link->from_column]
                            : CODE_NULL;
        if (cursor.key[i] == CODE_NULL)
            return cursor;
    }
    const guint bucket = coded_bucket(matcher->index, cursor.key, IN_ORDER);
    cursor.at = matcher->index->starts[bucket];
    cursor.end = matcher->index->starts[bucket + 1];
    return cursor;
}

static guint32 next_match(const Matcher *matcher, Cursor *cursor)
{
    while (cursor->at < cursor->end) {
        const guint32 row = matcher->index->rows[cursor->at++];
        gboolean matches = matcher->moments == NULL || matcher->moments[row] < cursor->before;
        for (guint i = 0; matches && i < matcher->hop->n_links; i++)
            matches =
                coded_row(matcher->table, row)[matcher->hop->links[i].column] == cursor->key[i];
        if (matches)
            return row;
    }
    return NO_ROW;
}

typedef struct {
    Joined *joined;
    Matcher matchers[HOP_LIMIT];
    guint32 rows[HOP_LIMIT];
    guint32 example;
    guint capacity;
    guint64 limit;
} Joiner;

/* Books room for the look-ups and for a few fields' values too. */
static gboolean grow(Joiner *joiner, GError **error)
{
    enum { VALUE_BYTES = 4 * sizeof(double) };
    Joined *joined = joiner->joined;
    const guint more = MAX(GROWTH_ROWS, joiner->capacity / 2);
    const guint64 bytes =
        (guint64)more * ((joined->path->n_hops + 1) * sizeof(guint32) + VALUE_BYTES);
    if (joiner->capacity > G_MAXINT32)
        return fail(error, ERROR_MEMORY, "a join has too many rows to hold in memory");
    if (!interrupt_check(error) || !budget_take(&joined->copies->budget, bytes, error))
        return FALSE;
    joined->booked += bytes;
    joiner->capacity += more;
    joined->examples = g_renew(guint32, joined->examples, joiner->capacity);
    for (guint hop = 0; hop < joined->path->n_spine; hop++)
        joined->rows[hop] = g_renew(guint32, joined->rows[hop], joiner->capacity);
    return TRUE;
}

static gboolean join_from(Joiner *joiner, guint hop, GError **error)
{
    Joined *joined = joiner->joined;
    if (joiner->matchers[hop].hop != NULL) { /* the spine goes on */
        Cursor cursor = cursor_for(&joiner->matchers[hop], joiner->rows);
        while (joined->n_rows <= joiner->limit &&
               (joiner->rows[hop] = next_match(&joiner->matchers[hop], &cursor)) != NO_ROW) {
            if (!join_from(joiner, hop + 1, error))
                return FALSE;
        }
        return TRUE;
    }
    if (joined->count == joiner->capacity && !grow(joiner, error))
        return FALSE;
    for (guint i = 0; i < joined->path->n_spine; i++)
        joined->rows[i][joined->count] = joiner->rows[i];
    joined->examples[joined->count++] = joiner->example;
    joined->n_rows += proxies_weight(&joined->proxies, joiner->example);
    return TRUE;
}

/* By example, its row in the copy of the table, or NO_ROW. */
static guint32 *own_rows(const Joined *joined)
{
    const TableExamples *examples = joined->copies->setup->examples;
    const Task *task = examples->task;
    const CodedTable *table = copies_for(joined->copies, joined->path, 0)->rows;
    guint columns[ARITY_LIMIT];
    for (guint i = 0; i < examples->keys->arity; i++)
        columns[i] = (guint)task_line_column(task_line_at(task, 0), task->target.arguments[i].name);
    guint32 *rows = g_new(guint32, examples->count);
    for (guint example = 0; example < examples->count; example++)
        rows[example] = NO_ROW;
    for (guint row = 0; row < table->n_rows; row++) {
        Code key[ARITY_LIMIT];
        for (guint i = 0; i < examples->keys->arity; i++)
            key[i] = coded_row(table, row)[columns[i]];
        const guint example = coded_find(examples->keys, examples->index, key);
        if (example != G_MAXUINT)
            rows[example] = row;
    }
    return rows;
}

Joined *joined_new(Copies *copies, const Path *path, guint64 limit, GError **error)
{
    Joined *joined = g_new(Joined, 1);
    *joined = (Joined){
        .path = path, .copies = copies, .values = g_new0(double *, 2 * path->fields->len + 1)};
    Joiner joiner = {.joined = joined, .limit = limit};
    for (guint hop = 1; hop < path->n_spine; hop++)
        joiner.matchers[hop] = matcher_new(joined, hop);
    g_autofree guint32 *own = own_rows(joined);
    joined->proxies =
        proxies_find(path, copies_for(copies, path, 0)->rows, own, copies->setup->examples->count);
    gboolean ok = TRUE;
    for (; ok && joiner.example < copies->setup->examples->count && joined->n_rows <= limit;
         joiner.example++)
        ok = (joiner.rows[0] = own[joiner.example]) == NO_ROW ||
             proxies_weight(&joined->proxies, joiner.example) == 0 || join_from(&joiner, 1, error);
    for (guint hop = 1; hop < path->n_spine; hop++)
        coded_index_free(joiner.matchers[hop].index);
    if (!ok)
        g_clear_pointer(&joined, joined_free);
    return joined;
}

void joined_free(Joined *joined)
{
    if (joined == NULL)
        return;
    budget_return(&joined->copies->budget, joined->booked);
    for (guint hop = 0; hop < HOP_LIMIT; hop++)
        g_free(joined->rows[hop]);
    for (guint i = 0; i < 2 * joined->path->fields->len; i++)
        g_free(joined->values[i]);
    g_free(joined->values);
    g_free(joined->examples);
    proxies_clear(&joined->proxies);
    g_free(joined);
}

guint64 joined_bytes(const Joined *joined)
{
    guint64 row_bytes = (joined->path->n_hops + 1) * sizeof(guint32);
    for (guint i = 0; i < 2 * joined->path->fields->len; i++)
        row_bytes += joined->values[i] != NULL ? sizeof(double) : 0;
    const guint64 n_proxied =
        joined->proxies.of != NULL ? joined->copies->setup->examples->count : 0;
    return row_bytes * joined->count + 2 * sizeof(guint32) * n_proxied;
}

/* A look-up is made when a field first needs it. */
static const guint32 *rows_of(Joined *joined, guint hop)
{
    if (hop < joined->path->n_spine || joined->rows[hop] != NULL)
        return joined->rows[hop];
    const guint from = joined->path->hops[hop].links[0].from;
    const guint32 *from_rows = rows_of(joined, from);
    const Matcher matcher = matcher_new(joined, hop);
    joined->rows[hop] = g_new0(guint32, joined->count + 1);
    guint32 rows[HOP_LIMIT] = {0};
    for (guint i = 0; i < joined->count; i++) {
        rows[0] = joined->rows[0][i];
        rows[from] = from_rows[i];
        Cursor cursor = cursor_for(&matcher, rows);
        joined->rows[hop][i] = next_match(&matcher, &cursor);
    }
    coded_index_free(matcher.index);
    return joined->rows[hop];
}

static Code *codes_at(Joined *joined, guint hop, guint column)
{
    const CodedTable *table = copies_for(joined->copies, joined->path, hop)->rows;
    const guint32 *rows = rows_of(joined, hop);
    Code *codes = g_new0(Code, joined->count + 1);
    for (guint i = 0; i < joined->count; i++)
        codes[i] = rows[i] != NO_ROW ? coded_row(table, rows[i])[column] : CODE_ABSENT;
    return codes;
}

Code *joined_codes(Joined *joined, const Field *field)
{
    return codes_at(joined, field->hop, field->column);
}

static void fill_days(Joined *joined, const Field *field, const Code *codes, double *values)
{
    Codebook *book = joined->copies->setup->examples->book;
    const guint32 *days = dictionary_days(
        codebook_dictionary(book, path_column(joined->path, field->hop, field->column)));
    const guint32 *own_days =
        dictionary_days(codebook_dictionary(book, path_column(joined->path, 0, field->other)));
    g_autofree Code *own = codes_at(joined, 0, field->other);
    for (guint i = 0; i < joined->count; i++) {
        const guint32 from = codes[i] != CODE_ABSENT ? days[codes[i]] : 0;
        values[i] =
            from > 0 && own_days[own[i]] > 0 ? (double)own_days[own[i]] - from : (double)NAN;
    }
}

static gboolean is_known(Code code)
{
    return code != CODE_ABSENT && code != CODE_NULL;
}

static void fill_categories(const Joined *joined, const Field *field, const Dictionary *dictionary,
                            const Code *codes, double *values)
{
    g_autofree guint8 *places = g_new0(guint8, dictionary_size(dictionary)); /* from 1 */
    for (guint i = 0; i < field->categories->len; i++)
        places[g_array_index(field->categories, Code, i)] = (guint8)(i + 1);
    for (guint i = 0; i < joined->count; i++) {
        if (!is_known(codes[i]))
            values[i] = NAN;
        else
            values[i] = places[codes[i]] > 0 ? places[codes[i]] - 1U : field->categories->len;
    }
}

static void fill_sameness(Joined *joined, const Field *field, const Code *codes, double *values)
{
    g_autofree Code *others = codes_at(joined, field->other_hop, field->other);
    for (guint i = 0; i < joined->count; i++)
        values[i] = is_known(codes[i]) && is_known(others[i]) ? codes[i] == others[i] : (double)NAN;
}

static void fill_extremes(const Joined *joined, const Field *field, double *values)
{
    const double *moments = copy_moments(
        joined->copies, copies_for(joined->copies, joined->path, field->hop), field->column);
    const guint32 *rows = joined->rows[field->hop];
    for (guint first = 0, end = 0; first < joined->count; first = end) {
        double extreme = NAN;
        for (; end < joined->count && joined->examples[end] == joined->examples[first]; end++)
            extreme = (field->kind == FIELD_LATEST ? fmax : fmin)(extreme, moments[rows[end]]);
        for (guint i = first; i < end; i++)
            values[i] = moments[rows[i]] == extreme;
    }
}

static double *compute_values(Joined *joined, const Field *field, gboolean identity)
{
    const Column *column = path_column(joined->path, field->hop, field->column);
    const Dictionary *dictionary =
        codebook_dictionary(joined->copies->setup->examples->book, column);
    g_autofree Code *codes = joined_codes(joined, field);
    double *values = g_new(double, joined->count + 1);
    if (!identity && field->kind == FIELD_DAYS) {
        fill_days(joined, field, codes, values);
    } else if (!identity && field->kind == FIELD_CATEGORY) {
        fill_categories(joined, field, dictionary, codes, values);
    } else if (field->kind == FIELD_SAME) {
        fill_sameness(joined, field, codes, values);
    } else if (field_is_extreme(field)) {
        fill_extremes(joined, field, values);
    } else if (field->kind == FIELD_NULLNESS || field->kind == FIELD_PRESENCE) {
        for (guint i = 0; i < joined->count; i++)
            values[i] = codes[i] != CODE_ABSENT ? codes[i] == CODE_NULL : (double)NAN;
    } else {
        const double *magnitudes = dictionary_magnitudes(dictionary);
        const double *moments =
            field->kind == FIELD_DATE
                ? copy_moments(joined->copies, copies_for(joined->copies, joined->path, field->hop),
                               field->column)
                : NULL;
        for (guint i = 0; i < joined->count; i++) {
            if (!is_known(codes[i]))
                values[i] = NAN;
            else if (moments != NULL)
                values[i] = moments[joined->rows[field->hop][i]];
            else
                values[i] = identity ? codes[i] : magnitudes[codes[i]];
        }
    }
    return values;
}

const double *joined_values(Joined *joined, const Field *field, gboolean identity)
{
    double **values = &joined->values[2 * (field - path_field(joined->path, 0)) + identity];
    if (*values == NULL)
        *values = compute_values(joined, field, identity);
    return *values;
}
