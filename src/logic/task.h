/* A learning task: the target, its examples, and the bias, which says what a rule may contain. */
#pragma once

#include "base/error.h"
#include "logic/clause.h"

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
} Mode;

#define MODE_LETTERS "ifnoctem"

typedef struct {
    const char *name; /* as the task spells it, interned */
    guint modes;      /* a set of Mode */
    Place place;
} Argument;

/* One line of a task: a relation, and the modes of its columns. */
typedef struct {
    Relation *relation;  /* owned by the task; two lines may share one */
    Argument *arguments; /* one for each column */
    Place place;
} TaskLine;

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
    gboolean recursive;
    gboolean negation;
    const Relation **domains; /* by target argument; NULL until bias/ has been asked for it */
    GPtrArray *relations;     /* owns every Relation above */
    char *text;               /* the task as it was read */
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

/* The position of the target's argument called `name`, in any letter case, or -1. */
int task_target_argument(const Task *task, const char *name);

/* Whether the line has no `i` and no `f`, so that its columns are tied to the head by name. */
gboolean task_line_is_tied(const TaskLine *line);

/* The position of the target's argument that a column always holds, or -1. */
int task_tied_argument(const Task *task, const TaskLine *line, guint column);

/* A column's name in the task, and its modes over all the lines on which its relation stands. */
Argument task_argument(const Task *task, const Relation *relation, guint column);

/* A copy of the clause in which a domain literal binds each head variable that nothing else does.
 * The task must have those domains. */
Clause *task_ground(const Task *task, const Clause *clause);
