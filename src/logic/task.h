/* A learning task: the target, its examples, and the bias, which says what a rule may contain. */
#pragma once

#include "base/error.h"
#include "logic/clause.h"
#include "logic/column_list.h"

/* What may stand in a column. docs/task-format.md explains each; MODE_LETTERS spells them. */
typedef enum {
    MODE_INPUT = 1 << 0,
    MODE_FIXED = 1 << 1,
    MODE_NEW = 1 << 2,
    MODE_OLD = 1 << 3,
    MODE_CONSTANT = 1 << 4,
    MODE_THRESHOLD = 1 << 5,
    MODE_EQUALITY = 1 << 6,
    MODE_MISSING = 1 << 7,
    MODE_DATED = 1 << 8,
    MODE_UNDECLARED_DATE = 1 << 9,
    MODE_WHOLE_DAYS = 1 << 10,
    MODE_TO_PARENT = 1 << 11,
} Mode;

#define MODE_LETTERS "ifnoctemduwp"

enum { TASK_LINE_LIMIT = 1000 };

typedef struct {
    const char *name; /* as the task spells it, interned */
    guint modes;      /* a set of Mode; 0 if they are to be discovered */
    Place place;
} Argument;

/* One line of a task: a relation, and the modes of its columns. */
typedef struct {
    Relation *relation;  /* owned by the task; two lines may share one */
    Argument *arguments; /* one for each column */
    Place place;
    guint64 rows; /* for a task on a table: about how many the table has */
} TaskLine;

#define TARGET_LINE G_MAXUINT

/* Meta-knowledge. PROPERTY_KEYWORDS spells each. */
typedef enum {
    PROPERTY_JOIN,     /* `columns` refer to `parent` */
    PROPERTY_FUNCTION, /* `columns` determine all the others */
    /* These speak of two columns, while the others are held fixed. */
    PROPERTY_SYMMETRIC,
    PROPERTY_ANTISYMMETRIC,
    PROPERTY_REFLEXIVE,
    PROPERTY_IRREFLEXIVE,
    PROPERTY_TRANSITIVE,
    N_PROPERTIES,
} PropertyKind;

extern const char *const PROPERTY_KEYWORDS[N_PROPERTIES];

typedef struct {
    PropertyKind kind;
    ColumnList columns;
    ColumnList parent;
    const char *remark; /* interned; how it was found, or NULL */
} Property;

/* A value that any variable of its type may be required to equal, as 0 and the empty list are. */
typedef struct {
    const char *type_name; /* both are interned */
    const char *text;      /* canonical, once the task is resolved */
    Place place;
} TypeConstant;

/* In a task on a table, the examples are that table's rows, and the target's arguments its key. The
 * table stands on the first line, and every clause starts with its literal, the anchor. */
typedef struct {
    const char *table;       /* NULL for any other task */
    const char *positive;    /* with classes: the condition of the commonest */
    const char *where;       /* may be NULL */
    const char *train_where; /* may be NULL */
    /* An argument of the first line, or NULL. A task may give a date instead. That becomes `moment`
     * when the task is resolved, and the line gets an argument that holds it. */
    const char *as_of;
    const char *moment;
    const char *as_of_day; /* an argument with the start of that day, if mode w needs one */
    const char *teaching;  /* the condition on the rows that may be examples, once it is resolved */
    Place place;
    Relation *population; /* the first line's relation, narrowed by `where` */
    /* With several classes: the column, its values from the commonest on, and the relation that
     * rules are published for, which has the class as its last argument. */
    const char *class_column;
    GPtrArray *classes;
    Relation *classifier;
    /* SQL for a number to predict, or NULL. `positive` then says that it is above its mean. */
    const char *value;
} Subject;

/* The rows of a table, whose columns are the target's arguments by position. */
typedef struct {
    Relation *relation; /* NULL if the task names none */
    Place place;
} ExampleSource;

typedef struct {
    const char *schema; /* NULL if the task names none */
    TaskLine target;    /* its modes are those it has as a body literal */
    GArray *lines;      /* TaskLine, the background */
    ExampleSource positives;
    ExampleSource negatives;
    Subject subject;
    GArray *properties; /* Property */
    GArray *constants;  /* TypeConstant */
    gboolean relaxed;   /* literals need not keep to PROPERTY_FUNCTION */
    gboolean recursive;
    gboolean negation;
    const Relation **domains;     /* by target argument; NULL until bias/ has been asked for it */
    const GPtrArray *unpublished; /* Relations with a query, which lines may name; may be NULL */
    GPtrArray *relations;         /* owns every Relation above */
    char *text;                   /* the task as it was read */
} Task;

Task *task_new(void);
void task_free(Task *task);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Task, task_free)

/* A new relation that the task owns. */
Relation *task_add_relation(Task *task, const char *predicate, guint arity);

static inline TaskLine *task_line_at(const Task *task, guint position)
{
    return &g_array_index(task->lines, TaskLine, position);
}

static inline const TaskLine *task_line_of(const Task *task, const ColumnList *list)
{
    return list->line == TARGET_LINE ? &task->target : task_line_at(task, list->line);
}

static inline const Property *task_property_at(const Task *task, guint position)
{
    return &g_array_index(task->properties, Property, position);
}

static inline gboolean task_is_on_table(const Task *task)
{
    return task->subject.table != NULL;
}

/* The relation that the theory's view has the columns of. */
static inline Relation *task_published(const Task *task)
{
    return task->subject.classifier != NULL ? task->subject.classifier : task->target.relation;
}

/* Copies of a rule with the class as the last argument of its head, and without. */
Clause *task_with_class(const Task *task, const Clause *clause, const char *value);
Clause *task_without_class(const Task *task, const Clause *clause);

/* The place among the classes of the one in a rule's head; 0 without classes. */
guint task_class_of(const Task *task, const Clause *rule);

/* The position of a line's column called `name`, in any letter case, or -1. */
int task_line_column(const TaskLine *line, const char *name);

/* The clause that covers every example: a bare head, and the anchor if there is one. */
Clause *task_start(const Task *task);

/* Gives a clause on the task's table the form of a learned one: the anchor first, and no constant
 * in the head or in a relation literal of its body. FALSE if it has too many variables for that. */
gboolean task_anchor(const Task *task, Clause *clause);

/* The variables that an example gives a value: those of the head and the anchor. */
VarSet task_given(const Task *task, const Clause *clause);

/* The position of the argument that dates a line's rows, or -1. */
int task_line_dating(const TaskLine *line);

/* Sets the moment as of which a task with a date for its AS_OF sees every row: the subject's own
 * while it learns, or NULL for the moment at which a query runs. */
void task_see_as_of(const Task *task, const char *moment);

/* Whether `literal` is the test that keeps a related row before the example's date. */
gboolean task_is_cut(const Task *task, const Clause *clause, const Literal *literal);

/* A PROPERTY_FUNCTION of the literal's relation whose columns hold only constants and `known`
 * variables, so that it matches at most one row. NULL if there is none. */
const Property *task_function_for(const Task *task, const Literal *literal, VarSet known);

/* The position of the target's argument called `name`, in any letter case, or -1. */
int task_target_argument(const Task *task, const char *name);

/* Whether the line has no `i` and no `f`, so that its columns are tied to the head by name. */
gboolean task_line_is_tied(const TaskLine *line);

/* The position of the target's argument that a column always holds, or -1. */
int task_tied_argument(const Task *task, const TaskLine *line, guint column);

/* The same, or the one that mode f gives the column by its name. */
int task_head_argument(const Task *task, const TaskLine *line, guint column);

/* A column's name in the task, and its modes over all the lines on which its relation stands. */
Argument task_argument(const Task *task, const Relation *relation, guint column);

/* The first column that has a type name, or NULL. */
const Column *task_column_of_type(const Task *task, const char *type_name);

/* A copy of the clause in which a domain literal binds each head variable that nothing else does,
 * and the anchor keeps to the population. The task must have those domains. */
Clause *task_ground(const Task *task, const Clause *clause);
