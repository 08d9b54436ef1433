#include "run/learn/classify.h"

#include "base/deadline.h"
#include "bias/domain.h"
#include "learn/decision.h"
#include "learn/sample.h"
#include "run/confusion.h"
#include "run/recount.h"
#include "table/question/subject.h"

enum { DEFAULT_FOLDS = 5, ENOUGH_FOR_ONE_FOLD = 10000 };

/* Each class has a cover of its own, which numbers the examples in its own way. Here they go by
 * their place in one random order. Split 0 learns from all, and split n holds out fold n - 1. */
typedef struct {
    Study *study;
    guint class;
    guint n_examples;
    guint n_folds;
    GPtrArray *members; /* by class: a Bitset */
    GPtrArray *splits;  /* an array of Vote each */
} Classifier;

static void classifier_clear(Classifier *classifier)
{
    g_ptr_array_unref(classifier->members);
    g_ptr_array_unref(classifier->splits);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Classifier, classifier_clear)

static gboolean trains(const Classifier *classifier, guint split, guint place)
{
    return split == 0 || place % classifier->n_folds != split - 1;
}

static Bitset *part_of(const Classifier *classifier, guint split, gboolean training)
{
    Bitset *part = bitset_new(classifier->n_examples);
    for (guint place = 0; place < part->size; place++) {
        if (trains(classifier, split, place) == training)
            bitset_add(part, place);
    }
    return part;
}

static void plan_splits(Classifier *classifier, guint n_examples)
{
    const guint folds = classifier->study->workspace->settings->folds;
    classifier->n_examples = n_examples;
    classifier->n_folds = MIN(folds == UNBOUNDED ? DEFAULT_FOLDS : folds, n_examples);
    const guint n_tested =
        folds == UNBOUNDED && n_examples >= ENOUGH_FOR_ONE_FOLD ? 1 : classifier->n_folds;
    while (classifier->splits->len <= n_tested)
        g_ptr_array_add(classifier->splits, votes_new());
}

static gboolean learn_split(const Classifier *classifier, Learner *learner, Cover *cover,
                            const guint *places, guint split, GError **error)
{
    g_autoptr(Bitset) training = bitset_new(classifier->n_examples);
    for (guint example = 0; example < training->size; example++) {
        if (trains(classifier, split, places[example]))
            bitset_add(training, example);
    }
    g_auto(Learned) learned = {0};
    g_autoptr(GPtrArray) covered =
        learner_learn(learner, training, &learned, error)
            ? cover_clauses(cover, learned.theory, cover_all(cover), error)
            : NULL;
    GArray *votes = classifier->splits->pdata[split];
    /* A class is learned again if the memory engine gives up on it. */
    while (votes->len > 0 && g_array_index(votes, Vote, votes->len - 1).class == classifier->class)
        g_array_set_size(votes, votes->len - 1);
    for (guint i = 0; covered != NULL && i < covered->len; i++) {
        const Vote vote = {clause_copy(theory_at(learned.theory, i)), classifier->class,
                           bitset_rearranged(covered->pdata[i], places, training->size), 0};
        g_array_append_val(votes, vote);
    }
    return covered != NULL;
}

static gboolean learn_class(Cover *cover, void *data, GError **error)
{
    Classifier *classifier = data;
    Study *study = classifier->study;
    const Task *task = study->workspace->task;
    if (classifier->class == 0)
        plan_splits(classifier, cover_all(cover)->size);
    if (cover_all(cover)->size != classifier->n_examples)
        return fail(error, ERROR_FAILED,
                    "the rows of %s have changed between one class and the next",
                    task->subject.table);
    g_autofree guint *places = sample_places(cover, study->search.seed);
    g_free(classifier->members->pdata[classifier->class]);
    classifier->members->pdata[classifier->class] =
        bitset_rearranged(cover_positives(cover), places, classifier->n_examples);
    const gint64 share =
        study_begin(study, cover, classifier->splits->len * classifier->members->len);
    SearchSettings search = study->search;
    g_autoptr(GTimer) timer = g_timer_new();
    g_autoptr(Learner) learner = learner_new(cover, task, &search);
    for (guint split = 0; split < classifier->splits->len; split++, search.notes = NULL) {
        search.deadline = deadline_in(share);
        if (!learn_split(classifier, learner, cover, places, split, error))
            return FALSE;
    }
    study->stats.search += g_timer_elapsed(timer, NULL);
    study->stats.candidates += cover_candidates(cover);
    return TRUE;
}

/* Sets the study's theory: the deciding rules in order, and last the one that always holds. */
static void decide(const Classifier *classifier)
{
    Study *study = classifier->study;
    const Task *task = study->workspace->task;
    GArray *votes = classifier->splits->pdata[0];
    g_autoptr(Bitset) all = part_of(classifier, 0, TRUE);
    const guint otherwise = decision_make(votes, classifier->members, all);
    g_autoptr(Clause) always = task_start(task);
    study->learned.theory = theory_new();
    for (guint i = 0; votes->len > 0 && i <= votes->len; i++) {
        const Vote *vote = i < votes->len ? &g_array_index(votes, Vote, i)
                                          : &(Vote){.clause = always, .class = otherwise};
        g_ptr_array_add(
            study->learned.theory,
            task_with_class(task, vote->clause, task->subject.classes->pdata[vote->class]));
    }
    study->learned.stopped = g_strdup(votes->len > 0 ? "every class has had its search"
                                                     : "no reliable rule stands out for any class");
}

/* The confusion matrix over the held-out folds, or NULL. The caller frees it. */
static guint *hold_out(const Classifier *classifier)
{
    const gsize n_classes = classifier->members->len;
    guint *confusion = classifier->splits->len > 1 ? g_new0(guint, n_classes * n_classes) : NULL;
    for (guint split = 1; split < classifier->splits->len; split++) {
        g_autoptr(Bitset) training = part_of(classifier, split, TRUE);
        g_autoptr(Bitset) fold = part_of(classifier, split, FALSE);
        GArray *votes = classifier->splits->pdata[split];
        const guint otherwise = decision_make(votes, classifier->members, training);
        decision_count(votes, otherwise, classifier->members, fold, confusion);
    }
    return confusion;
}

json_t *classify_learn(Study *study, Publication *publication, GError **error)
{
    Workspace *workspace = study->workspace;
    Task *task = workspace->task;
    const GPtrArray *classes = task->subject.classes;
    g_auto(Classifier) classifier = {
        .study = study,
        .n_folds = 1,
        .members = g_ptr_array_new_with_free_func(g_free),
        .splits = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref)};
    g_ptr_array_set_size(classifier.members, (int)classes->len);
    for (; classifier.class < classes->len; classifier.class ++) {
        subject_select_class(task, workspace->db->dialect, classes->pdata[classifier.class]);
        note(workspace->notes, NOTE_PROGRESS, "class %u of %u: %s", classifier.class + 1,
             classes->len, task->subject.positive);
        if (!workspace_with_cover(workspace, learn_class, &classifier, &study->stats.read, error))
            return NULL;
    }
    decide(&classifier);
    const Theory *theory = study->learned.theory;
    g_autoptr(GTimer) timer = g_timer_new();
    g_autoptr(Theory) ground = domain_ground_theory(task, workspace->db, theory, error);
    if (ground == NULL || (theory->len > 0 && !recount(workspace, ground, &study->tally, error)))
        return NULL;
    study->stats.recount = g_timer_elapsed(timer, NULL);
    publication_name_rules(publication, theory);
    json_auto_t *result = study_result(study, publication);
    if (theory->len == 0)
        return json_incref(result);
    g_autofree guint *held_out = hold_out(&classifier);
    confusion_report(result, "train", classes, study->tally.confusion);
    if (held_out != NULL)
        confusion_report(result, "held_out", classes, held_out);
    return study_write(study, publication, ground, result, error) ? json_incref(result) : NULL;
}
