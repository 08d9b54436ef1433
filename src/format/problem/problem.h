/* Another learner's problem, in terms that no format has to itself: where its rows are, what is to
 * be learned, and what a rule may use. load/problem_task.h makes the tasks from it. */
#pragma once

#include "format/data/data_file.h"
#include "logic/task.h"

/* The Modes of an input, and of an output, which may turn out to be a term that is there already.
 */
enum {
    MODES_BOUND = MODE_INPUT | MODE_OLD,
    MODES_FREE = MODES_BOUND | MODE_NEW,
};

typedef struct {
    guint modes;      /* a set of Mode; 0 leaves them to discovery */
    const char *type; /* interned; NULL if none is declared */
} ProblemArgument;

/* One way to use a predicate. */
typedef struct {
    const char *predicate; /* interned */
    guint arity;
    Place place;
    const char *table; /* NULL for the predicate's own table or view */
    ProblemArgument arguments[];
} ProblemMode;

/* What a statement or a row is to the problem. */
typedef enum {
    ROLE_POSITIVE,
    ROLE_NEGATIVE,
    N_EXAMPLE_ROLES,
    ROLE_BACKGROUND = N_EXAMPLE_ROLES,
    ROLE_GROUND_FACT, /* background in which a capital letter makes no variable */
    ROLE_DIRECTIVE,
    ROLE_NONE, /* the sorter has dealt with it */
} Role;

typedef struct {
    ProblemMode *head;                     /* with the modes that it has even without recursion */
    const char *examples[N_EXAMPLE_ROLES]; /* tables; NULL where there are no examples */
} ProblemTarget;

/* The state of one pass over one file. */
typedef struct {
    Role section;                  /* starts as the file's role */
    gboolean lower_case_variables; /* as BoostSRL may have them */
    GString *text;                 /* room for a rewritten statement */
} Sorting;

/* Says what a statement is, and may point it at the plain Prolog that it stands for. */
typedef Role (*Sorter)(Sorting *sorting, Statement *statement);

typedef struct {
    const char *path; /* interned */
    Role role;
    Sorter sort;
} ProblemFile;

/* Rows that a format keeps in memory, because they are no statements. */
typedef struct {
    const char *table;     /* interned; NULL for the predicate's own */
    const char *predicate; /* interned */
    guint arity;
    GArray *cells; /* Cell, row after row; their texts are interned */
    Place place;
} ProblemRows;

typedef struct {
    const char *path; /* of the entry file; interned */
    const char *name; /* what a task's comment calls it; interned */
    const char *encoding;
    const Notes *notes;
    Syntax syntax; /* of its files */
    /* What the bias needs and SQL cannot express is left out with a warning, and not refused. */
    gboolean lenient;
    GArray *files;              /* ProblemFile */
    GArray *rows;               /* ProblemRows */
    GArray *targets;            /* ProblemTarget; each is a task of its own */
    GPtrArray *modes;           /* ProblemMode, for the body. One of the target allows recursion */
    GArray *constants;          /* TypeConstant */
    GHashTable *untranslatable; /* the Obstacle of each indicator that no table or view can hold */
} Problem;

Problem *problem_new(const char *path, const char *encoding, const Notes *notes);
void problem_free(Problem *problem);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Problem, problem_free)

static inline ProblemTarget *problem_target_at(const Problem *problem, guint position)
{
    return &g_array_index(problem->targets, ProblemTarget, position);
}

/* The target of that predicate and arity, or NULL. */
ProblemTarget *problem_find_target(const Problem *problem, const char *indicator);

/* Adds a target without examples, whose head keeps only those modes of `mode` that are in `kept`.
 */
ProblemTarget *problem_add_target(Problem *problem, const ProblemMode *mode, guint kept);

/* "NAME_positives" or "NAME_negatives". */
const char *problem_example_table(const char *name, Role role);

/* A mode whose arguments are blank. The caller frees it with g_free(). */
ProblemMode *problem_mode_new(const char *predicate, guint arity, Place place);

/* Reads p(+a, -b, #c). NULL if an argument is anything else, such as a list or a constant. */
ProblemMode *problem_mode_parse(const char *text, Place place);

const char *problem_mode_indicator(const ProblemMode *mode);

/* Warns that a statement is not carried over. */
void problem_leave_out(const Problem *problem, const Statement *statement, const char *why);

/* A learner's setting, and the option of `learn` that does its job. A list ends in NULLs. */
typedef struct {
    const char *setting;
    const char *option;
} Counterpart;

/* Warns that the setting `name` is not carried over, and names its counterpart if it has one. */
void problem_leave_out_setting(const Problem *problem, const Statement *statement, const char *name,
                               const Counterpart *counterparts);
