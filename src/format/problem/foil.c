/* FOIL: one file with types, relations and test cases. */
#include "base/names.h"
#include "format/problem/foil_file.h"
#include "format/problem/formats.h"

static const FoilType *type_at(const FoilRelation *relation, guint position)
{
    return relation->types->pdata[position];
}

static gboolean is_closed(const FoilRelation *relation)
{
    return relation->tuples[ROLE_NEGATIVE]->len == 0;
}

/* Returns the table, or NULL if there are no rows for it. */
static const char *add_rows(const Problem *problem, const FoilRelation *relation, GArray *cells,
                            const char *table)
{
    if (cells->len == 0)
        return NULL;
    const ProblemRows rows = {table, relation->name, relation->types->len, g_array_ref(cells),
                              relation->place};
    g_array_append_val(problem->rows, rows);
    return table;
}

static ProblemMode *mode_for(const FoilRelation *relation, const char *key)
{
    ProblemMode *mode = problem_mode_new(relation->name, relation->types->len, relation->place);
    for (guint i = 0; i < mode->arity; i++) {
        const FoilType *type = type_at(relation, i);
        mode->arguments[i] = (ProblemArgument){(key[i] == '#' ? MODES_BOUND : MODES_FREE) |
                                                   (type->continuous ? MODE_THRESHOLD : 0U),
                                               type->name};
    }
    return mode;
}

static void add_tests(const Problem *problem, const FoilRelation *relation)
{
    const char *name = name_make("%s_test", relation->name);
    for (Role role = ROLE_POSITIVE; role < N_EXAMPLE_ROLES; role++) {
        const char *table =
            add_rows(problem, relation, relation->tests[role], problem_example_table(name, role));
        if (table != NULL)
            note(problem->notes, NOTE_INFO, "%s holds test cases, which the task does not use",
                 table);
    }
}

static gboolean add_target(Problem *problem, const FoilRelation *relation, GError **error)
{
    if (relation->tuples[ROLE_POSITIVE]->len == 0)
        return fail_at(error, relation->place, "the target %s has no positive tuples",
                       relation->name);
    g_autofree ProblemMode *mode = mode_for(relation, relation->keys[0]);
    ProblemTarget *target = problem_add_target(problem, mode, MODE_THRESHOLD);
    for (guint i = 0; i < mode->arity; i++)
        target->head->arguments[i].modes |= MODE_EQUALITY;
    for (Role role = ROLE_POSITIVE; role < N_EXAMPLE_ROLES; role++)
        target->examples[role] = add_rows(problem, relation, relation->tuples[role],
                                          problem_example_table(relation->name, role));
    return TRUE;
}

/* Replaces each tuple in `cells` by its number, and moves it to `cases` behind that number. */
static void number_tuples(GArray *cells, guint arity, GArray *cases)
{
    const guint n_tuples = cells->len / arity;
    for (guint i = 0; i < n_tuples; i++) {
        const Cell number = {name_make("%u", cases->len / (arity + 1) + 1), FALSE};
        g_array_append_val(cases, number);
        g_array_append_vals(cases, &g_array_index(cells, Cell, (gsize)i * arity), arity);
        g_array_index(cells, Cell, i) = number;
    }
    g_array_set_size(cells, n_tuples);
}

static ProblemMode *mode_of_cases(const FoilRelation *relation, const char *number_type)
{
    ProblemMode *mode = problem_mode_new(name_make("%s_cases", relation->name),
                                         relation->types->len + 1, relation->place);
    mode->table = mode->predicate;
    mode->arguments[0] = (ProblemArgument){MODE_INPUT, number_type};
    for (guint i = 0; i < relation->types->len; i++) {
        const FoilType *type = type_at(relation, i);
        const guint discrete = MODE_EQUALITY | (type->constants->len > 0 ? MODE_CONSTANT : 0U);
        mode->arguments[i + 1] =
            (ProblemArgument){type->continuous ? MODE_THRESHOLD : discrete, type->name};
    }
    return mode;
}

/* A lone target with tuples of both signs is a table of cases to classify. Rules on its own
 * arguments would make a view of every combination of values, and cover no case with a missing
 * one. So the cases are numbered, and the target becomes a relation on those numbers. */
static void make_cases(const Problem *problem, FoilRelation *relation, FoilType *number)
{
    ProblemMode *mode = mode_of_cases(relation, number->name);
    const ProblemRows rows = {mode->table, mode->predicate, mode->arity,
                              g_array_new(FALSE, FALSE, sizeof(Cell)), relation->place};
    for (Role role = ROLE_POSITIVE; role < N_EXAMPLE_ROLES; role++)
        number_tuples(relation->tuples[role], relation->types->len, rows.cells);
    for (Role role = ROLE_POSITIVE; role < N_EXAMPLE_ROLES; role++)
        number_tuples(relation->tests[role], relation->types->len, rows.cells);
    g_array_append_val(problem->rows, rows);
    g_ptr_array_add(problem->modes, mode);
    g_ptr_array_set_size(relation->types, 0);
    g_ptr_array_add(relation->types, number);
    note(problem->notes, NOTE_INFO,
         "%s is the only relation, so its tuples are numbered in %s, and the target's one "
         "argument is that number",
         relation->name, mode->table);
}

static void add_background(const Problem *problem, const FoilRelation *relation, guint n_targets)
{
    for (char **key = relation->keys; *key != NULL; key++)
        g_ptr_array_add(problem->modes, mode_for(relation, *key));
    if (!relation->is_target || n_targets > 1)
        add_rows(problem, relation, relation->tuples[ROLE_POSITIVE], NULL);
    if (!relation->is_target && !is_closed(relation))
        note(problem->notes, NOTE_WARNING,
             "%s:%u: left out the negative tuples of %s: in the background, all is false that is "
             "not true",
             relation->place.file, relation->place.line, relation->name);
}

/* Whether the type gives a target its negatives, and the relations do not show all of it. */
static gboolean needs_table(const FoilFile *file, const FoilType *type)
{
    gboolean all_shown = file->relations->len > 1;
    for (guint i = 0; i < type->values->len; i++)
        all_shown &= g_hash_table_contains(type->used, type->values->pdata[i]);
    for (guint i = 0; !all_shown && !type->continuous && i < file->relations->len; i++) {
        const FoilRelation *relation = file->relations->pdata[i];
        if (relation->is_target && is_closed(relation) &&
            g_ptr_array_find(relation->types, type, NULL))
            return TRUE;
    }
    return FALSE;
}

/* The closed world ranges over the columns of a type, so a line brings in the declared values. */
static void add_type_table(const Problem *problem, const FoilType *type)
{
    const char *table = name_make("type_%s", type->name);
    const ProblemRows rows = {table, table, 1, g_array_new(FALSE, FALSE, sizeof(Cell)),
                              type->place};
    for (guint i = 0; i < type->values->len; i++) {
        const Cell cell = foil_type_cell(type, type->values->pdata[i]);
        g_array_append_val(rows.cells, cell);
    }
    g_array_append_val(problem->rows, rows);
    ProblemMode *mode = problem_mode_new(table, 1, type->place);
    mode->table = table;
    mode->arguments[0] = (ProblemArgument){MODE_INPUT, type->name};
    g_ptr_array_add(problem->modes, mode);
}

/* `owners` has the first type of each value so far. */
static void warn_of_overlap(const Problem *problem, const FoilType *type, GHashTable *owners)
{
    g_autoptr(GHashTable) named = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < type->values->len; i++) {
        char *value = type->values->pdata[i];
        char *owner = g_hash_table_lookup(owners, value);
        if (owner == NULL)
            g_hash_table_insert(owners, value, (char *)type->name);
        else if (g_hash_table_add(named, owner))
            note(problem->notes, NOTE_WARNING,
                 "%s:%u: the types %s and %s share '%s', so FOIL would join them; the task does "
                 "only if you give them one name there",
                 type->place.file, type->place.line, owner, type->name, value);
    }
}

static void add_types(const Problem *problem, const FoilFile *file)
{
    g_autoptr(GHashTable) owners = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < file->types->len; i++) {
        const FoilType *type = file->types->pdata[i];
        for (guint j = 0; j < type->constants->len; j++) {
            const TypeConstant constant = {type->name, type->constants->pdata[j], type->place};
            g_array_append_val(problem->constants, constant);
        }
        if (needs_table(file, type))
            add_type_table(problem, type);
        warn_of_overlap(problem, type, owners);
    }
}

static gboolean is_table_of_cases(const FoilFile *file)
{
    if (file->relations->len != 1)
        return FALSE;
    const FoilRelation *lone = file->relations->pdata[0];
    return lone->is_target && !is_closed(lone);
}

static gboolean foil_read(Problem *problem, GError **error)
{
    g_autoptr(Source) source = source_open(problem->path, problem->encoding, problem->notes, error);
    g_autoptr(FoilFile) file = source != NULL ? foil_file_read(source, error) : NULL;
    if (file == NULL)
        return FALSE;
    FoilType number = {.name = g_intern_static_string("case_number")};
    const gboolean classifies = is_table_of_cases(file);
    if (classifies)
        make_cases(problem, file->relations->pdata[0], &number);
    for (guint i = 0; i < file->relations->len; i++) {
        const FoilRelation *relation = file->relations->pdata[i];
        if (relation->is_target && !add_target(problem, relation, error))
            return FALSE;
    }
    if (problem->targets->len == 0)
        return fail_at(
            error, (Place){problem->path, 0, 0},
            "FOIL's target is a relation without '*' before its name, and there is none");
    for (guint i = 0; i < file->relations->len; i++) {
        const FoilRelation *relation = file->relations->pdata[i];
        if (!classifies)
            add_background(problem, relation, problem->targets->len);
        add_tests(problem, relation);
    }
    add_types(problem, file);
    note(problem->notes, NOTE_INFO,
         "FOIL tries negated literals unless it is told not to; 'learn' does with --negation");
    return TRUE;
}

#define FIRST_TYPE "\\A\\s*[*#]?[^\\s:(]+\\h*:(?!-)"
#define FIRST_RELATION "[^(]*\\.\\s+^\\*?[^\\s(]++\\([^)\\n]*\\)[-#/\\h]*$"

static gboolean is_entry(const char *path, const char *start)
{
    const gboolean named = g_str_has_suffix(path, ".d") || g_str_has_suffix(path, ".D");
    return g_regex_match_simple(named ? FIRST_TYPE : FIRST_TYPE FIRST_RELATION, start,
                                G_REGEX_MULTILINE, 0);
}

const ProblemFormat foil_format = {"FOIL's NAME.d", is_entry, foil_read};
