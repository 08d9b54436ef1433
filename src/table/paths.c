#include "table/paths.h"

#include "table/fields.h"

enum {
    SPINE_LIMIT = 3,      /* hops after the example's own row */
    ROOT_LOOK_UPS = 3,    /* in a row, from the example's own row ... */
    RELATED_LOOK_UPS = 2, /* ... and from the end of a spine */
    SHARED_LIMIT = 100,
    SHARED_HISTORY_LIMIT =
        1000, /* rows that are cut by date differ between the examples that share them */
    PATH_LIMIT = 1000,
    SPARE_VARIABLES = 64,
};

typedef struct {
    GPtrArray *paths;
    Omissions *omissions;
    guint max_spine;
} Finder;

/* Whether the columns that the hop is linked by hold a key of its table. */
static gboolean finds_one_row(const Task *task, const Hop *hop)
{
    g_autoptr(Literal) literal = literal_relation(hop->line->relation);
    VarSet known = {{0}};
    for (guint i = 0; i < literal->arity; i++)
        literal->args[i] = term_variable(i);
    for (guint i = 0; i < hop->n_links; i++)
        varset_add(&known, hop->links[i].column);
    return task_function_for(task, literal, known) != NULL;
}

static void add_links(Hop *hop, guint from, const ColumnList *near, const ColumnList *far)
{
    for (guint i = 0; i < far->count; i++)
        hop->links[hop->n_links++] = (Link){far->columns[i], from, near->columns[i]};
}

/* The hop into one side of a join, from the `near` columns of hop `from`. */
static Hop hop_into(const Path *path, guint from, const ColumnList *near, const Property *join,
                    gboolean up)
{
    const ColumnList *far = up ? &join->parent : &join->columns;
    Hop hop = {.line = task_line_of(path->task, far), .join = join, .up = up, .dated = -1};
    add_links(&hop, from, near, far);
    hop.many = !finds_one_row(path->task, &hop);
    hop.dated = path->as_of >= 0 ? task_line_dating(hop.line) : -1;
    /* A row that is dated by its day alone may be later than any moment of that day. */
    if (hop.dated >= 0)
        hop.before =
            (guint)(hop.line->arguments[hop.dated].modes & MODE_WHOLE_DAYS
                        ? task_line_column(path->hops[0].line, path->task->subject.as_of_day)
                        : path->as_of);
    return hop;
}

/* Whether a hop down to undated rows could reach later ones. Rows that are as old as their parent
 * are safe only by way of that parent, once it has been cut by its date. */
static gboolean sees_later_rows(const Path *path, const Hop *hop)
{
    if (path->as_of < 0 || hop->up || hop->dated >= 0)
        return FALSE;
    guint modes = 0;
    for (guint i = 0; i < hop->line->relation->arity; i++)
        modes |= hop->line->arguments[i].modes;
    const Link *link = &hop->links[0];
    if (!(modes & MODE_DATED))
        return hop->line == path->hops[0].line;
    return link->from == 0 || path->hops[link->from].up ||
           !(hop->line->arguments[link->column].modes & MODE_DATED);
}

static gboolean starts_at(const Path *path, guint hop, const Property *join, gboolean up)
{
    return join->kind == PROPERTY_JOIN &&
           task_line_of(path->task, up ? &join->columns : &join->parent) == path->hops[hop].line;
}

/* Coming back to a table only finds more of the same, unless the table refers to itself. */
static gboolean comes_back(const Path *path, guint from, const Hop *hop)
{
    if (hop->line == path->hops[from].line)
        return FALSE;
    for (; from > 0; from = path->hops[from].links[0].from) {
        if (path->hops[from].line == hop->line)
            return TRUE;
    }
    return hop->line == path->hops[0].line;
}

static gboolean turns_round(const Path *path, guint from, const Property *join, gboolean up)
{
    return path->hops[from].join == join && path->hops[from].up != up;
}

/* Whether a join leads up to a parent of the example's own, which the root path has already. */
static gboolean finds_own_parent(const Path *path, guint from, const Property *join)
{
    for (guint i = 0; i < join->columns.count; i++) {
        const Link *link = hop_link(&path->hops[from], join->columns.columns[i]);
        if (link == NULL || link->from != 0 || path->hops[from].up)
            return FALSE;
    }
    return path->parent != NULL;
}

static gboolean may_take(const Finder *finder, const Path *path, const Hop *hop)
{
    const gboolean unsafe =
        sees_later_rows(path, hop) ||
        (!hop->up && (hop->line->arguments[hop->links[0].column].modes & MODE_TO_PARENT));
    if (!unsafe && path->n_hops < HOP_LIMIT &&
        path_variables(path) + hop->line->relation->arity + SPARE_VARIABLES < VARIABLE_LIMIT)
        return TRUE;
    g_autofree char *way = path_name(path, NULL);
    g_autofree char *name = g_strconcat(way, " > ", hop->line->relation->table, NULL);
    if (unsafe)
        omissions_add(finder->omissions, FALSE, name,
                      path->as_of >= 0
                          ? "nothing on this path tells which rows came before the --as-of date"
                          : "the label is made of such rows (--as-of keeps the earlier ones)");
    else
        omissions_add(finder->omissions, TRUE, name, "a path has at most %d tables and %d columns",
                      HOP_LIMIT, VARIABLE_LIMIT - SPARE_VARIABLES);
    return FALSE;
}

static gboolean is_on_spine(const Path *path, guint from, const Hop *hop)
{
    return from + 1 < path->n_spine && path->hops[from + 1].join == hop->join &&
           path->hops[from + 1].up == hop->up;
}

/* A table that links examples to each other, such as one of friends, may lead back to theirs. */
static void add_look_ups(const Finder *finder, Path *path)
{
    guint reach[HOP_LIMIT] = {0}; /* by hop: how many more look-ups may follow it */
    for (guint hop = 1; hop < path->n_spine; hop++)
        reach[hop] = (guint)path->hops[hop].many;
    reach[path->n_spine - 1] = path->parent == NULL ? ROOT_LOOK_UPS : RELATED_LOOK_UPS;
    for (guint from = 0; from < path->n_hops; from++) {
        for (guint i = 0; reach[from] > 0 && i < 2 * path->task->properties->len; i++) {
            const Property *join = task_property_at(path->task, i / 2);
            const gboolean up = i % 2 == 0;
            if (!starts_at(path, from, join, up) || turns_round(path, from, join, up))
                continue;
            const Hop hop = hop_into(path, from, up ? &join->columns : &join->parent, join, up);
            const gboolean links_examples = from == 1 && path->n_spine == 2;
            if (hop.many || (comes_back(path, from, &hop) && !links_examples) ||
                (up && finds_own_parent(path, from, join)) || is_on_spine(path, from, &hop) ||
                !may_take(finder, path, &hop))
                continue;
            reach[path->n_hops] = reach[from] - 1;
            path->hops[path->n_hops++] = hop;
        }
    }
}

guint paths_shared_limit(const Path *path)
{
    return path->hops[path->n_spine - 1].dated >= 0 ? SHARED_HISTORY_LIMIT : SHARED_LIMIT;
}

static void extend(const Finder *finder, const Path *spine);

/* `spine` has no look-ups, literals or fields. Its parent is the last path that it has passed. */
static void take_hop(const Finder *finder, const Path *spine, const Hop *hop, gboolean shares,
                     double fan_out)
{
    if (!may_take(finder, spine, hop))
        return;
    Path longer = *spine;
    longer.hops[longer.n_hops++] = *hop;
    longer.n_spine++;
    longer.shared |= shares;
    longer.fan_out *= fan_out;
    if (hop->many && longer.shared && longer.fan_out > 2.0 * paths_shared_limit(&longer)) {
        g_autofree char *name = path_name(&longer, NULL);
        omissions_add(finder->omissions, FALSE, name,
                      "each example would reach over %u rows that it shares with others",
                      paths_shared_limit(&longer));
        return;
    }
    if (hop->many) {
        Path *path = g_memdup2(&longer, sizeof longer);
        add_look_ups(finder, path);
        g_ptr_array_add(finder->paths, path);
        longer.parent = path;
    }
    /* An example's peers lead nowhere new, and a path that has met the example again is complete.
     */
    const gboolean to_peers =
        hop->line == spine->hops[0].line && hop->join->columns.line != hop->join->parent.line;
    if (longer.n_spine <= finder->max_spine && !to_peers &&
        hop->links[hop->n_links - 1].from == hop->links[0].from)
        extend(finder, &longer);
}

static double children_each(const Task *task, const Property *join)
{
    return MAX((double)task_line_of(task, &join->columns)->rows /
                   (double)MAX(task_line_of(task, &join->parent)->rows, 1),
               1);
}

/* Where the hop's table refers to a parent that the example refers to as well, takes the hop again
 * for just the rows that have the example's: a paper of this student's, by this professor. */
static void take_meetings(const Finder *finder, const Path *spine, const Hop *hop)
{
    const Task *task = spine->task;
    for (guint i = 0; i < task->properties->len; i++) {
        const Property *theirs = task_property_at(task, i);
        if (theirs == hop->join || theirs->kind != PROPERTY_JOIN ||
            task_line_of(task, &theirs->columns) != hop->line)
            continue;
        for (guint j = 0; j < task->properties->len; j++) {
            const Property *own = task_property_at(task, j);
            const Link *first = spine->n_spine > 1 ? spine->hops[1].links : hop->links;
            gboolean fits =
                starts_at(spine, 0, own, TRUE) &&
                column_list_equal(&own->parent, &theirs->parent) &&
                own->columns.columns[0] != first->from_column &&
                (spine->n_spine > 1 || (i > (guint)(hop->join - task_property_at(task, 0))));
            for (guint k = 0; fits && k < hop->n_links * theirs->columns.count; k++)
                fits = hop->links[k % hop->n_links].column !=
                       theirs->columns.columns[k / hop->n_links];
            if (!fits)
                continue;
            Hop meeting = *hop;
            meeting.many = TRUE;
            add_links(&meeting, 0, &own->columns, &theirs->columns);
            take_hop(finder, spine, &meeting, TRUE, 1);
        }
    }
}

/* From a child to the other children of its parent. The key is enough: the parent's row adds
 * nothing. */
static void take_siblings(const Finder *finder, const Path *spine, const Property *up)
{
    const guint from = spine->n_spine - 1;
    for (guint i = 0; i < spine->task->properties->len; i++) {
        const Property *down = task_property_at(spine->task, i);
        if (down->kind != PROPERTY_JOIN || !column_list_equal(&down->parent, &up->parent))
            continue;
        const Hop hop = hop_into(spine, from, &up->columns, down, FALSE);
        if (!hop.many)
            continue;
        take_meetings(finder, spine, &hop);
        /* Fanning out among the siblings of rows that were many already would multiply the data. */
        if (spine->parent->parent == NULL && (from == 0 || !comes_back(spine, from, &hop)))
            take_hop(finder, spine, &hop, TRUE, children_each(spine->task, down));
    }
}

static void extend(const Finder *finder, const Path *spine)
{
    const guint from = spine->n_spine - 1;
    const Hop *last = &spine->hops[from];
    for (guint i = 0; i < 2 * spine->task->properties->len && finder->paths->len <= PATH_LIMIT;
         i++) {
        const Property *join = task_property_at(spine->task, i / 2);
        const gboolean up = i % 2 == 0;
        if (!starts_at(spine, from, join, up) || turns_round(spine, from, join, up))
            continue;
        const Hop hop = hop_into(spine, from, up ? &join->columns : &join->parent, join, up);
        if (up)
            take_siblings(finder, spine, join);
        const gboolean among_siblings =
            !up && hop.many && last->up && column_list_equal(&last->join->parent, &join->parent);
        if (!among_siblings && !comes_back(spine, from, &hop))
            take_hop(finder, spine, &hop, up, up ? 1 : children_each(spine->task, join));
    }
}

static void omit_unreached(const Finder *finder, const Task *task)
{
    g_autoptr(GHashTable) reached = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < finder->paths->len; i++) {
        const Path *path = finder->paths->pdata[i];
        for (guint hop = 0; hop < path->n_hops; hop++)
            g_hash_table_add(reached, path->hops[hop].line->relation);
    }
    for (guint i = 0; i < task->lines->len; i++) {
        const Relation *relation = task_line_at(task, i)->relation;
        if (!g_hash_table_contains(reached, relation))
            omissions_add(finder->omissions, FALSE, relation->table,
                          "none of the join paths that are followed reaches it");
    }
}

static void omit_fields(Omissions *omissions, const Path *path)
{
    g_autofree char *name = path_name(path, NULL);
    if (path->lacks_days)
        omissions_add(
            omissions, TRUE, name,
            "the days between some of its many dates; --exclude the dates that do not matter");
    if (path->lacks_pairs)
        omissions_add(omissions, FALSE, name,
                      "whether the more distant of its many like columns are equal");
    if (path->lacks_extremes)
        omissions_add(omissions, FALSE, name,
                      "its latest and its first row, for it has too many columns");
}

GPtrArray *paths_find(const Task *task, Omissions *omissions)
{
    const TaskLine *line = task_line_at(task, 0);
    Path start = {.task = task,
                  .n_hops = 1,
                  .n_spine = 1,
                  .hops = {{.line = line, .dated = -1}},
                  .as_of = task->subject.as_of != NULL ? task_line_column(line, task->subject.as_of)
                                                       : -1,
                  .fan_out = 1};
    Finder finder = {g_ptr_array_new_with_free_func((GDestroyNotify)path_free), omissions,
                     SPINE_LIMIT};
    g_ptr_array_add(finder.paths, g_memdup2(&start, sizeof start));
    add_look_ups(&finder, finder.paths->pdata[0]);
    start.parent = finder.paths->pdata[0];
    for (extend(&finder, &start); finder.paths->len > PATH_LIMIT && finder.max_spine > 1;
         extend(&finder, &start)) {
        omissions_add(omissions, TRUE, "paths",
                      "there are over %d of up to %u joins, so those of %u are left out",
                      PATH_LIMIT, finder.max_spine, finder.max_spine);
        finder.max_spine--;
        g_ptr_array_set_size(finder.paths, 1);
    }
    if (finder.paths->len > PATH_LIMIT)
        omissions_add(omissions, TRUE, "paths",
                      "even those of one join are over %d, so the later ones are left out "
                      "(--exclude some tables)",
                      PATH_LIMIT);
    for (guint i = 0; i < finder.paths->len; i++) {
        Path *path = finder.paths->pdata[i];
        path_make_literals(path);
        fields_find(path);
        omit_fields(omissions, path);
    }
    omit_unreached(&finder, task);
    return finder.paths;
}
