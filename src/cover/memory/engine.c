/* The memory engine. It reads each table once, and answers from indexes on all cores. */
#include "base/deadline.h"
#include "base/parallel.h"
#include "cover/memory/counter.h"
#include "cover/memory/fixpoint.h"
#include "cover/memory/plan.h"
#include "cover/memory/verdicts.h"

enum {
    FOCUS_GROWTH = 3,
    KEPT_BYTES = 400 * 1024 * 1024,   /* of counters; and at most half of what the tables leave */
    VERDICT_BYTES = 16 * 1024 * 1024, /* and at most a sixteenth of the budget */
    EXAMPLES_PER_JOB = 256 * BITSET_WORD, /* whole words, so that no two jobs write to one */
};

typedef struct {
    Tables *tables;     /* a fork shares these two */
    Verdicts *verdicts; /* NULL if there are too many examples */
    Focus focus;
    GQueue kept; /* Memo, the most recently used last */
    guint64 kept_bytes;
    pthread_mutex_t lock; /* guards those two */
} Memory;

/* A pack's counter, while it is kept. */
typedef struct {
    Memory *memory;
    Pack *pack;
    Counter *counter;
    guint64 bytes;
    GList link;
} Memo;

static void memo_free(void *data)
{
    g_autofree Memo *memo = data;
    g_queue_unlink(&memo->memory->kept, &memo->link);
    memo->memory->kept_bytes -= memo->bytes;
    memo->pack->memo = NULL;
    counter_free(memo->counter);
}

static void forget_counters(Memory *memory, guint64 bytes_to_keep)
{
    while (memory->kept.length > 0 && memory->kept_bytes >= bytes_to_keep)
        memo_free(g_queue_peek_head(&memory->kept));
}

static void memory_tidy(Cover *cover)
{
    Memory *memory = cover->state;
    const Budget *budget = &memory->tables->budget;
    const guint64 spare = budget->limit - MIN(budget->limit, budget->used - memory->kept_bytes);
    const guint n_sharing = (cover->origin != NULL ? cover->origin : cover)->n_forks + 1;
    forget_counters(memory, MIN(spare / 2, KEPT_BYTES) / n_sharing);
}

static void memory_focus(Cover *cover, const Bitset *examples)
{
    Memory *memory = cover->state;
    Focus *focus = &memory->focus;
    /* Samples for successive rules and folds overlap. So the focus grows, and the counters are
     * kept, until it would be FOCUS_GROWTH times the size of the sample. */
    const guint size = bitset_count(examples);
    if (focus->examples == NULL ||
        focus->count + size - bitset_count_both(focus->examples, examples) >
            MAX(FOCUS_GROWTH * size, focus->count)) {
        forget_counters(memory, 0);
        g_free(focus->examples);
        *focus = (Focus){bitset_new(examples->size),
                         g_renew(guint32, focus->numbers, examples->size), 0};
    }
    BITSET_FOREACH (example, examples) {
        if (!bitset_has(focus->examples, example))
            focus->numbers[example] = focus->count++;
    }
    bitset_unite(focus->examples, examples);
}

static gboolean memory_count(Cover *cover, guint worker G_GNUC_UNUSED, Pack *pack,
                             const Bitset *examples, GError **error)
{
    Memory *memory = cover->state;
    Memo *memo = pack->memo;
    const gboolean is_new = memo == NULL;
    if (is_new) {
        Counter *counter = counter_new(memory->tables, pack, &memory->focus, error);
        if (counter == NULL)
            return FALSE;
        memo = g_new(Memo, 1);
        *memo = (Memo){memory, pack, counter, 0, {.data = memo}};
        pack->memo = memo;
        pack->free_memo = memo_free;
    }
    const gboolean ok = counter_count(memo->counter, examples, cover->deadline, error);
    if (deadline_passed(cover->deadline))
        pack_forget_bins(pack);

    pthread_mutex_lock(&memory->lock);
    if (!is_new)
        g_queue_unlink(&memory->kept, &memo->link);
    g_queue_push_tail_link(&memory->kept, &memo->link);
    memory->kept_bytes += counter_bytes(memo->counter) - memo->bytes;
    memo->bytes = counter_bytes(memo->counter);
    pthread_mutex_unlock(&memory->lock);
    return ok;
}

typedef struct {
    const Plan *plan;
    const Pattern *head;
    const PlanStep *body;
    const Bitset *examples;
    Bitset *covered;
} Test;

static gboolean test_examples(guint job, guint worker G_GNUC_UNUSED, void *data,
                              GError **error G_GNUC_UNUSED)
{
    const Test *test = data;
    const CodedTable *rows = test->plan->tables->cover->examples->table;
    const guint end = MIN((job + 1) * EXAMPLES_PER_JOB, rows->n_rows);
    Frame frame;
    plan_start(test->plan, &frame);
    for (guint example = bitset_next(test->examples, job * EXAMPLES_PER_JOB); example < end;
         example = bitset_next(test->examples, example + 1)) {
        if (pattern_match(test->head, coded_row(rows, example), frame.codes) &&
            steps_run(test->body, &frame))
            bitset_add(test->covered, example);
    }
    return TRUE;
}

/* Where a clause is tested. */
typedef struct {
    Tables *tables;
    guint n_workers;
} Tester;

static gboolean test_clause(const Clause *clause, const Bitset *examples, Bitset *covered,
                            void *data, GError **error)
{
    const Tester *tester = data;
    g_autoptr(Plan) plan = plan_new(tester->tables, clause);
    Test test = {plan, plan_head(plan, clause->head), NULL, examples, covered};
    test.body = plan_body(plan, clause->body, literal_variables(clause->head), NULL);
    return plan_check(plan, error) && parallel_for(examples->size / EXAMPLES_PER_JOB + 1,
                                                   tester->n_workers, test_examples, &test, error);
}

static gboolean memory_clause(Cover *cover, guint worker, const Clause *clause,
                              const Bitset *examples, Bitset *covered, GError **error)
{
    const Memory *memory = cover->state;
    Tester tester = {memory->tables, worker == ALL_WORKERS ? cover->n_workers : 1};
    return memory->verdicts != NULL ? verdicts_test(memory->verdicts, clause, examples, covered,
                                                    test_clause, &tester, error)
                                    : test_clause(clause, examples, covered, &tester, error);
}

static gboolean reads_relation(const Pack *pack, const Relation *relation)
{
    return body_mentions(pack->base->body, relation) > 0;
}

static gboolean memory_assume(Cover *cover, const Theory *ground, const Bitset *examples,
                              GError **error)
{
    Memory *memory = cover->state;
    for (GList *link = memory->kept.head, *next = NULL; link != NULL; link = next) {
        next = link->next;
        if (reads_relation(((const Memo *)link->data)->pack, cover->setup.task->target.relation))
            memo_free(link->data);
    }
    return fixpoint_compute(memory->tables, ground, examples, error);
}

static CodedTable *memory_facts(Cover *cover, const Relation *relation, const Code *key,
                                guint limit, GError **error)
{
    Tables *tables = ((Memory *)cover->state)->tables;
    MemoryTable *table = tables_get(tables, relation);
    guint columns[ARITY_LIMIT] = {0};
    guint n_columns = 0;
    for (guint i = 0; i < relation->arity; i++) {
        if (key[i] != CODE_ABSENT)
            columns[n_columns++] = i;
    }
    const CodedIndex *index = tables_index(tables, table, columns, n_columns, error);
    if (index == NULL)
        return NULL;
    CodedTable *rows = coded_new(relation->arity);
    const guint bucket = coded_bucket(index, key, columns);
    for (guint32 at = index->starts[bucket];
         at < index->starts[bucket + 1] && rows->n_rows <= limit; at++) {
        const Code *row = coded_row(table->rows, index->rows[at]);
        if (coded_matches(row, key, relation->arity))
            coded_append_copy(rows, row);
    }
    return rows;
}

static Memory *memory_new(Tables *tables, Verdicts *verdicts)
{
    Memory *memory = g_new(Memory, 1);
    *memory = (Memory){.tables = tables, .verdicts = verdicts};
    pthread_mutex_init(&memory->lock, NULL);
    return memory;
}

static gboolean memory_open(Cover *cover, GError **error)
{
    const guint64 bytes = MIN(VERDICT_BYTES, cover->setup.max_memory / 16);
    Memory *memory = cover->state = memory_new(
        g_new0(Tables, 1), cover->all->size < EXAMPLES_PER_JOB ? verdicts_new(bytes) : NULL);
    return tables_read(memory->tables, cover, error);
}

static void *memory_fork(const Cover *cover)
{
    const Memory *memory = cover->state;
    return memory_new(memory->tables, memory->verdicts);
}

static void memory_close(Cover *cover)
{
    g_autofree Memory *memory = cover->state;
    forget_counters(memory, 0);
    g_free(memory->focus.examples);
    g_free(memory->focus.numbers);
    pthread_mutex_destroy(&memory->lock);
    if (cover->origin != NULL)
        return;
    tables_clear(memory->tables);
    g_free(memory->tables);
    g_clear_pointer(&memory->verdicts, verdicts_free);
}

const Engine engine_memory = {
    .name = "memory",
    .open = memory_open,
    .fork = memory_fork,
    .close = memory_close,
    .focus = memory_focus,
    .tidy = memory_tidy,
    .count = memory_count,
    .clause = memory_clause,
    .assume = memory_assume,
    .facts = memory_facts,
};
