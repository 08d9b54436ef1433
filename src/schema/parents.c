#include "schema/parents.h"

#include <string.h>

#include "schema/reference.h"

enum {
    NEEDED_POINTS = 7,
    TELLING_POINTS = 4,
    SPAN_POINTS = 2,
    MANY_VALUES = 20,
    COUNTLESS_VALUES = 100,      /* so many do not fill just one key by chance */
    PLAIN_CONTAINED_PERCENT = 80 /* for a name that leaves no doubt: parents get deleted */
};

/* What a name gives, if it is marked as an identifier (customer_id) and if it is not (customer). */
static const struct {
    guint marked;
    guint bare;
} NAME_POINTS[N_REFERENCES] = {
    [REFERENCE_OTHERS_TAIL] = {2, 1}, [REFERENCE_ABBREVIATION] = {4, 1},
    [REFERENCE_TAIL] = {5, 3},        [REFERENCE_HEAD] = {5, 1},
    [REFERENCE_PERSON] = {6, 6},      [REFERENCE_ROLE] = {7, 4},
    [REFERENCE_SUPERIOR] = {8, 7},    [REFERENCE_KEY] = {8, 4},
    [REFERENCE_FAMILY] = {9, 5},      [REFERENCE_TABLE] = {10, 6},
};

struct ParentSearch {
    const Schema *schema;
    const gboolean *usable;
    gboolean by_values;
    GArray *names;      /* TableNames, by member */
    GHashTable *values; /* the Values of each Column that has been looked at */
};

/* The column whose parent is sought. */
typedef struct {
    guint member;
    guint position;
    const Column *column;
    const TableNames *table;
    const Name *name;
    gboolean is_primary; /* it is the table's first key, alone */
    Miss *miss;
} Child;

typedef struct {
    ColumnList key;
    Reference reference;
    guint points;
} Candidate;

ParentSearch *parent_search_new(const Schema *schema, const gboolean *usable, gboolean by_values)
{
    ParentSearch *search = g_new(ParentSearch, 1);
    *search = (ParentSearch){schema, usable, by_values, reference_read_names(schema),
                             g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)values_free)};
    return search;
}

void parent_search_free(ParentSearch *search)
{
    if (search == NULL)
        return;
    g_array_unref(search->names);
    g_hash_table_unref(search->values);
    g_free(search);
}

static const TableNames *names_of(const ParentSearch *search, guint member)
{
    return &g_array_index(search->names, TableNames, member);
}

static const Values *values_of(ParentSearch *search, guint member, guint position, GError **error)
{
    Column *column = &schema_member(search->schema, member)->relation->columns[position];
    Values *values = g_hash_table_lookup(search->values, column);
    if (values == NULL && (values = values_read(search->schema, member, position, error)) != NULL)
        g_hash_table_insert(search->values, column, values);
    return values;
}

/* track_number may well count something, unless the key is a number of that kind too. */
static gboolean is_marked(const Name *column, const Name *key)
{
    static const char *const plain[] = {"id", "uuid", "guid", "fk", "key"};
    for (gsize i = 0; column->mark != NULL && i < G_N_ELEMENTS(plain); i++) {
        if (g_str_equal(column->mark, plain[i]))
            return TRUE;
    }
    return column->mark != NULL && column->mark == key->mark;
}

/* A table that has such a column itself, beside its key, refers to the thing and does not list it:
 * user_roles is not where role_id leads. */
static gboolean has_namesake(const TableNames *table, guint key, const Name *column)
{
    for (guint i = 0; i < table->arity; i++) {
        if (i != key && table->columns[i].mark == column->mark && column->mark != NULL &&
            strcmp(table->columns[i].stem, column->stem) == 0)
            return TRUE;
    }
    return FALSE;
}

/* How the child names the parent's key at `rank` among its keys, given how it names the table. */
static Reference refer_to_key(const ParentSearch *search, const Child *child, const ColumnList *key,
                              guint rank, Reference to_table)
{
    const TableNames *parent = names_of(search, key->line);
    const Name *keyed = &parent->columns[key->columns[0]];
    const Reference to_key = reference_to_key(child->name, keyed);
    /* A further unique number, such as a shop's manager_id, is not what the table is known by. */
    if (rank > 0 && to_key == REFERENCE_NONE && keyed->length > 0 &&
        column_kind(child->column) == KIND_NUMBER &&
        reference_to_table(parent, keyed, parent) != REFERENCE_TABLE)
        return REFERENCE_NONE;
    /* But users may have an owner_id or a modified_user_id, as any other table does. */
    if (to_table != REFERENCE_NONE && to_table != REFERENCE_TABLE && to_table != REFERENCE_ROLE &&
        to_table != REFERENCE_PERSON && parent != child->table &&
        has_namesake(parent, key->columns[0], child->name))
        return REFERENCE_NONE;
    return MAX(to_table, rank > 0 && keyed->mark != NULL && to_key == REFERENCE_ROLE
                             ? REFERENCE_NONE
                             : to_key);
}

/* Whether the child's place in its own table lets it refer in this way. */
static gboolean may_refer(const ParentSearch *search, const Child *child, guint parent,
                          Reference reference)
{
    if (parent == child->member)
        return !child->is_primary &&
               (reference == REFERENCE_SUPERIOR || reference == REFERENCE_PERSON ||
                (reference == REFERENCE_ROLE && child->name->mark != NULL) ||
                reference == REFERENCE_HEAD);
    if (!member_has_key(schema_member(search->schema, child->member), child->position))
        return reference != REFERENCE_NONE || search->by_values;
    /* A table that adds columns to another is named after it, and may share its generic key. */
    if (reference == REFERENCE_NONE)
        return search->by_values && child->is_primary && child->column->type != COLUMN_INTEGER &&
               child->table->n_owner == names_of(search, parent)->name.n_words &&
               naming_shared_words(&child->table->name, &names_of(search, parent)->name) ==
                   child->table->n_owner;
    /* Of two keys with one name, the parent's is the one in the table that the name points to. */
    return reference > reference_to_table(child->table, child->name, child->table) &&
           (child->is_primary ? reference == REFERENCE_TABLE : reference != REFERENCE_KEY);
}

/* A name that is a table's own means that table, even if it is empty, left out, or lacks the
 * values. Only a view may stand in for it. */
static void drop_outnamed(const ParentSearch *search, GArray *candidates)
{
    for (guint i = candidates->len; i-- > 0;) {
        const Candidate *candidate = &g_array_index(candidates, Candidate, i);
        if (candidate->reference < REFERENCE_FAMILY &&
            !schema_member(search->schema, candidate->key.line)->is_view)
            g_array_remove_index(candidates, i);
    }
}

/* Sets how the child names each table, even one that is no member. Returns the plainest for a table
 * of its own schema. */
static Reference refer_to_tables(const ParentSearch *search, const Child *child,
                                 Reference *to_tables)
{
    Reference plainest = REFERENCE_NONE;
    for (guint i = 0; i < search->names->len; i++) {
        to_tables[i] = reference_to_table(child->table, child->name, names_of(search, i));
        if (names_of(search, i)->schema == child->table->schema)
            plainest = MAX(plainest, to_tables[i]);
    }
    return plainest;
}

/* Schemas have many names in common, so a join between two is inferred only for a table that the
 * user has asked for, and only if the child's own schema has no table of as fitting a name. */
static gboolean may_cross(const ParentSearch *search, const Child *child, const Member *parent,
                          Reference to_table, Reference within)
{
    const Member *own = schema_member(search->schema, child->member);
    return own->location.schema == parent->location.schema ||
           ((own->is_named || parent->is_named) && (within == REFERENCE_NONE || to_table > within));
}

static void add_candidates(const ParentSearch *search, const Child *child, guint parent,
                           Reference to_table, GArray *candidates)
{
    const Member *member = schema_member(search->schema, parent);
    for (guint i = 0; i < member->keys->len; i++) {
        const ColumnList *key = &g_array_index(member->keys, ColumnList, i);
        const Column *keyed = &member->relation->columns[key->columns[0]];
        if (key->count > 1 || keyed == child->column)
            continue;
        const Reference reference = refer_to_key(search, child, key, i, to_table);
        if ((reference == REFERENCE_NONE && !search->by_values) ||
            !may_refer(search, child, parent, reference))
            continue;
        const Candidate candidate = {*key, reference, 0};
        if (column_kind(keyed) == column_kind(child->column))
            g_array_append_val(candidates, candidate);
        else if (i == 0 && reference == REFERENCE_TABLE && g_strcmp0(child->name->mark, "id") == 0)
            *child->miss = (Miss){.key = *key};
    }
}

/* The keys that the child could refer to, as far as names and types tell. */
static GArray *list_candidates(const ParentSearch *search, const Child *child)
{
    GArray *candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    g_autofree Reference *to_tables = g_new0(Reference, search->names->len);
    const Reference within = refer_to_tables(search, child, to_tables);
    for (guint parent = 0; parent < search->schema->members->len; parent++) {
        if (search->usable[parent] &&
            may_cross(search, child, schema_member(search->schema, parent), to_tables[parent],
                      within))
            add_candidates(search, child, parent, to_tables[parent], candidates);
    }
    if (within == REFERENCE_TABLE && child->name->mark != NULL)
        drop_outnamed(search, candidates);
    return candidates;
}

/* Rows that refer to their own table refer to other rows, and under a superior some row has none.
 */
static gboolean is_hierarchy(const Values *column, const Values *key, Reference reference)
{
    const Survey *survey = column->member->survey;
    guint n_own = 0;
    for (guint row = 0; row < survey->n_rows; row++)
        n_own +=
            survey_cell(survey, row, column->position) == survey_cell(survey, row, key->position);
    return 2 * n_own <= survey->n_rows - column->n_none &&
           (reference != REFERENCE_SUPERIOR || column->n_none > 0 || !survey->complete);
}

/* Whether the column only numbers its rows: 1, 2, 3 and so on, in their order. */
static gboolean counts_its_rows(const Values *values)
{
    const Survey *survey = values->member->survey;
    return values->numbers->len > 0 && g_array_index(values->numbers, double, 0) == 1 &&
           overlap_is_serial(survey, values->position);
}

/* The points that the name and the values give, if the key turns out to hold those values. */
static guint count_points(const Child *child, Reference reference, gboolean marked,
                          const Values *values, const Values *key)
{
    const Overlap overlap = overlap_measure(values, key);
    /* Two tables' row numbers may have one name, and the shorter run is always within the longer.
     */
    if (values->count == 0 || (values->is_flag && !marked) ||
        (reference == REFERENCE_KEY && counts_its_rows(values)))
        return 0;
    const gboolean spans = values->count > 1 && overlap.span >= 0.5;
    const guint covering =
        spans ? SPAN_POINTS + (guint)overlap.is_whole + (guint)(values->count >= MANY_VALUES) : 0;
    if (reference == REFERENCE_NONE) {
        const gboolean fills = marked && overlap.is_whole && values->count >= COUNTLESS_VALUES &&
                               !survey_is_unique(values->member->survey, values->position);
        return (overlap.is_telling && values->count > 1 && !child->name->is_quantity) || fills
                   ? NEEDED_POINTS
                   : 0;
    }
    return (marked ? NAME_POINTS[reference].marked : NAME_POINTS[reference].bare) +
           (guint)(reference == REFERENCE_PERSON && child->name->names_agent) +
           (guint)!child->column->unindexed + covering + (overlap.is_telling ? TELLING_POINTS : 0);
}

/* Sets the candidate's points, or leaves them 0 if it is no parent. */
static gboolean weigh(ParentSearch *search, const Child *child, Candidate *candidate,
                      GError **error)
{
    const guint parent = candidate->key.line;
    const Values *values = values_of(search, child->member, child->position, error);
    const Values *key =
        values != NULL ? values_of(search, parent, candidate->key.columns[0], error) : NULL;
    if (key == NULL)
        return FALSE;
    const Reference reference = candidate->reference;
    const gboolean marked =
        is_marked(child->name, &names_of(search, parent)->columns[key->position]);
    const guint points = count_points(child, reference, marked, values, key);
    if (points < NEEDED_POINTS ||
        (parent == child->member && !is_hierarchy(values, key, reference)))
        return TRUE;
    Matches matches;
    if (!overlap_match_values(search->schema->db, values, key, reference != REFERENCE_NONE,
                              &matches, error))
        return FALSE;
    if (matches_reach(matches, CONTAINED_PERCENT))
        candidate->points = points;
    else if (marked && reference == REFERENCE_TABLE &&
             matches_reach(matches, PLAIN_CONTAINED_PERCENT))
        candidate->points = points - SPAN_POINTS;
    else if (marked && reference == REFERENCE_TABLE &&
             child->miss->matches.n_found <= matches.n_found)
        *child->miss = (Miss){candidate->key, matches};
    return TRUE;
}

/* What decides between keys that all fit: the schema, the points, and then the nearer table. Tables
 * of one installation share their prefix and its number, and the longer of two names says more.
 * So does a key that is named as the column is, unless its table also has a plain "id". */
static guint rank_of(const ParentSearch *search, const Child *child, const Candidate *candidate)
{
    enum { SAME_SCHEMA = 100, SAME_DIGITS = 5, SAME_PREFIX = 2 };
    const TableNames *parent = names_of(search, candidate->key.line);
    const gboolean same_prefix =
        naming_shared_words(&child->table->name, &parent->name) >= parent->n_prefix;
    const gboolean is_longer = candidate->reference == REFERENCE_ROLE &&
                               parent->name.n_words > parent->n_prefix + 1 &&
                               naming_ends_with(child->name, reference_thing(parent));
    const Member *owner = schema_member(search->schema, candidate->key.line);
    const gboolean is_namesake =
        reference_to_key(child->name, &parent->columns[candidate->key.columns[0]]) ==
            REFERENCE_KEY &&
        owner->keys->len > 1 && parent->columns[member_first_key(owner)->columns[0]].length > 0;
    return candidate->points + (guint)is_namesake +
           (child->table->schema == parent->schema ? SAME_SCHEMA : 0) +
           (child->table->name.digits == parent->name.digits ? SAME_DIGITS : 0) +
           (same_prefix ? SAME_PREFIX : 0) + (guint)is_longer;
}

static gboolean names_tables(const Schema *schema, const Values *types)
{
    for (guint i = 0; i < types->probed->len; i++) {
        for (guint j = 0; j < schema->members->len; j++) {
            if (naming_value_names(types->probed->pdata[i],
                                   schema_member(schema, j)->location.table))
                return TRUE;
        }
    }
    return FALSE;
}

/* owner_id beside owner_type refers to the table that each row names, so it has no one parent. But
 * account_id beside an account_type of 'savings' or 'current' still refers to the accounts. */
static gboolean drop_if_polymorphic(ParentSearch *search, const Child *child, GArray *candidates,
                                    GError **error)
{
    const int type = reference_type_beside(child->table, child->name);
    if (type < 0)
        return TRUE;
    const Values *types = values_of(search, child->member, (guint)type, error);
    if (types == NULL)
        return FALSE;
    const gboolean is_polymorphic = names_tables(search->schema, types);
    for (guint i = candidates->len; i-- > 0;) {
        const Reference reference = g_array_index(candidates, Candidate, i).reference;
        if (is_polymorphic || reference < REFERENCE_ROLE || reference == REFERENCE_SUPERIOR)
            g_array_remove_index(candidates, i);
    }
    return TRUE;
}

GArray *parents_find(ParentSearch *search, guint member, guint column, Miss *miss, GError **error)
{
    const Member *own = schema_member(search->schema, member);
    const ColumnList *first = member_first_key(own);
    const TableNames *table = names_of(search, member);
    const Child child = {member,
                         column,
                         &own->relation->columns[column],
                         table,
                         &table->columns[column],
                         first != NULL && first->count == 1 && first->columns[0] == column,
                         miss};
    *miss = (Miss){0};
    g_autoptr(GArray) best = g_array_new(FALSE, FALSE, sizeof(Parent));
    g_autoptr(GArray) candidates = list_candidates(search, &child);
    if (candidates->len > 0 && !drop_if_polymorphic(search, &child, candidates, error))
        return NULL;
    guint best_rank = 0;
    for (guint i = 0; i < candidates->len; i++) {
        Candidate *candidate = &g_array_index(candidates, Candidate, i);
        if (!weigh(search, &child, candidate, error))
            return NULL;
        const guint rank = rank_of(search, &child, candidate);
        if (candidate->points == 0 || rank < best_rank)
            continue;
        if (rank > best_rank)
            g_array_set_size(best, 0);
        best_rank = rank;
        /* Of one table's keys, the earlier is taken. */
        const Parent parent = {.key = candidate->key,
                               .is_named = candidate->reference != REFERENCE_NONE};
        Parent *last = best->len > 0 ? &g_array_index(best, Parent, best->len - 1) : NULL;
        if (last != NULL && last->key.line == parent.key.line)
            last->rival = parent.key;
        else
            g_array_append_val(best, parent);
    }
    return g_steal_pointer(&best);
}
