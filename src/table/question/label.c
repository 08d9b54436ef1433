/* Hides what gives the label away, and no more. A subquery of the label either looks something up
 * in a parent, or counts rows that belong to the example. */
#include "table/question/discovery.h"
#include "table/question/mentions.h"

static const char NAMED[] = "named in the condition";

typedef enum {
    PART_NONE,
    PART_PARENT,  /* the subject refers to it, directly or through other parents */
    PART_COUNTED, /* the label reads its rows, or they exist only because of such rows */
} Part;

typedef struct {
    const Discovery *discovery;
    const Mentions *mentions; /* by member, like `parts` */
    Part *parts;
} Label;

static gboolean always_refers(const Schema *schema, const ColumnList *columns)
{
    const Survey *survey = schema_member(schema, columns->line)->survey;
    return survey != NULL && survey->columns[columns->columns[0]].n_nulls == 0;
}

/* Both give a part to the table at one end of a join, and return whether they have. */
static gboolean reach_parent(const Label *label, const Property *join)
{
    const gboolean reaches = label->parts[join->columns.line] == PART_PARENT &&
                             label->parts[join->parent.line] == PART_NONE;
    if (reaches)
        label->parts[join->parent.line] = PART_PARENT;
    return reaches;
}

static gboolean reach_child(const Label *label, const Property *join)
{
    const Part parent = label->parts[join->parent.line];
    const gboolean reaches =
        label->parts[join->columns.line] == PART_NONE &&
        (label->mentions[join->columns.line].queried
             ? parent != PART_NONE
             : parent == PART_COUNTED && always_refers(label->discovery->schema, &join->columns));
    if (reaches)
        label->parts[join->columns.line] = PART_COUNTED;
    return reaches;
}

static void follow_joins(const Label *label, gboolean (*reach)(const Label *, const Property *))
{
    const GArray *joins = label->discovery->schema->joins;
    for (gboolean more = TRUE; more;) {
        more = FALSE;
        for (guint i = 0; i < joins->len; i++)
            more |= reach(label, &g_array_index(joins, Property, i));
    }
}

/* A child of the subject may be its parent too. It is counted if the label finds its rows by their
 * key to the subject or, with `only_joins`, asks nothing but whether there are any. */
static void find_parts(const Label *label, gboolean only_joins)
{
    const Schema *schema = label->discovery->schema;
    label->parts[schema->subject] = PART_PARENT;
    for (guint i = 0; i < schema->joins->len; i++) {
        const Property *join = &g_array_index(schema->joins, Property, i);
        const Mentions *child = &label->mentions[join->columns.line];
        if (join->parent.line == schema->subject && join->columns.line != schema->subject &&
            child->queried &&
            (only_joins || child->columns[join->columns.columns[0]] != MENTION_NONE))
            label->parts[join->columns.line] = PART_COUNTED;
    }
    follow_joins(label, reach_parent);
    follow_joins(label, reach_child);
}

static gboolean is_tested(const Label *label, guint member, guint column)
{
    const Mention mention = label->mentions[member].columns[column];
    return mention == MENTION_TESTED ||
           (mention == MENTION_JOINED && !schema_joins(label->discovery->schema, member, column) &&
            !member_has_key(schema_member(label->discovery->schema, member), column));
}

static guint count_tested(const Label *label, guint member)
{
    guint count = 0;
    for (guint i = 0; i < schema_member(label->discovery->schema, member)->relation->arity; i++)
        count += (guint)is_tested(label, member, i);
    return count;
}

static void hide_tested(const Label *label, guint position)
{
    Member *member = schema_member(label->discovery->schema, position);
    for (guint i = 0; i < member->relation->arity; i++) {
        if (is_tested(label, position, i))
            member->hidden[i] = NAMED;
    }
}

static void tell_kept(const Label *label, guint member, const char *why)
{
    const Relation *relation = schema_member(label->discovery->schema, member)->relation;
    for (guint i = 0; i < relation->arity; i++) {
        if (is_tested(label, member, i) &&
            &relation->columns[i] != discovery_dating_column(label->discovery, member) &&
            schema_member(label->discovery->schema, member)->hidden[i] == NULL)
            note(label->discovery->notes, NOTE_INFO,
                 "the condition names %s.%s, but rules may use it %s; '--exclude %s.%s' hides it",
                 relation->table, relation->columns[i].name, why, relation->table,
                 relation->columns[i].name);
    }
}

/* Whether the label reads a stretch of time, so that the earlier rows are no part of it. */
static gboolean names_its_date(const Label *label, guint member)
{
    const Column *dating = discovery_dating_column(label->discovery, member);
    const Column *columns = schema_member(label->discovery->schema, member)->relation->columns;
    return dating != NULL && label->mentions[member].columns[dating - columns] != MENTION_NONE;
}

/* Under --as-of the earlier rows stay. Those of a table that has no date and that the label does
 * not name itself, such as the lines of orders, go by their parent's. */
static void hide_counted(const Label *label, guint member)
{
    const Discovery *discovery = label->discovery;
    const gboolean is_as_of = discovery->request->as_of != NULL;
    const gboolean stays = is_as_of && (discovery_dating_column(discovery, member) != NULL ||
                                        !label->mentions[member].queried);
    if (names_its_date(label, member))
        tell_kept(label, member,
                  "in the earlier rows, which gives the label away if that reads them too");
    else
        hide_tested(label, member);
    if (!stays && discovery_uses(discovery, member) &&
        !discovery_includes(discovery, schema_member(discovery->schema, member)))
        discovery->absences[member] = (Absence){
            is_as_of
                ? "the label is made of its rows, and it has no date to tell the earlier ones by"
                : "the label is made of its rows (--as-of keeps the earlier ones)",
            TRUE};
}

/* Other rows of the subject's own table give the label away, unless --as-of cuts them off. With
 * `only_joins`, all that the label asks is whether a join finds a parent. */
static void hide_own(const Label *label, gboolean only_joins)
{
    const Discovery *discovery = label->discovery;
    const guint subject = discovery->schema->subject;
    const Mentions *mentions = &label->mentions[subject];
    Member *member = schema_member(discovery->schema, subject);
    hide_tested(label, subject);
    if (mentions->queried && discovery_dating_column(discovery, subject) == NULL)
        discovery_bar_from_parents(discovery, subject);
    for (guint i = 0; only_joins && !mentions->queried && i < member->relation->arity; i++) {
        if (mentions->columns[i] != MENTION_NONE)
            member->hidden[i] = NAMED;
    }
}

/* A parent's column stays if the label also has an outcome of the example's own: a film's allowed
 * days say nothing of when a rental came back. */
guint discovery_hide_label(const Discovery *discovery, const char *condition)
{
    const Schema *schema = discovery->schema;
    g_autofree Mentions *mentions = mentions_find(schema, condition);
    g_autofree Part *parts = g_new0(Part, schema->members->len);
    const Label label = {discovery, mentions, parts};
    guint n_tested = 0;
    for (guint i = 0; i < schema->members->len; i++)
        n_tested += count_tested(&label, i);
    find_parts(&label, n_tested == 0);
    gboolean has_outcome = count_tested(&label, schema->subject) > 0;
    for (guint i = 0; i < schema->members->len; i++)
        has_outcome |= parts[i] == PART_COUNTED;
    for (guint i = 0; i < schema->members->len; i++) {
        if (i == schema->subject)
            hide_own(&label, n_tested == 0 && !has_outcome);
        else if (parts[i] == PART_COUNTED)
            hide_counted(&label, i);
        else if (parts[i] == PART_PARENT && has_outcome)
            tell_kept(&label, i, "because it is not the whole label");
        else
            hide_tested(&label, i);
    }
    return n_tested;
}
