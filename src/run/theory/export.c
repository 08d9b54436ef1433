/* `export`: a published theory in a form that needs no hornview. */
#include <string.h>

#include "base/document.h"
#include "base/formula.h"
#include "base/names.h"
#include "db/capability.h"
#include "db/location.h"
#include "db/types.h"
#include "format/data/csv_file.h"
#include "format/rules/prolog.h"
#include "run/helpers.h"
#include "run/run.h"
#include "run/scorecard.h"
#include "run/theory/published.h"
#include "sqlgen/export.h"
#include "sqlgen/scorecard.h"
#include "store/history.h"
#include "store/refresh.h"
#include "store/shipped.h"

static void add_relations(const Body *body, const Relation *target, GPtrArray *relations)
{
    for (guint i = 0; i < body->len; i++) {
        const Literal *literal = body_at(body, i);
        if (literal->body != NULL)
            add_relations(literal->body, target, relations);
        else if (literal->relation != NULL && literal->relation != target &&
                 literal->relation->definition == NULL &&
                 !g_ptr_array_find(relations, literal->relation, NULL))
            g_ptr_array_add(relations, (Relation *)literal->relation);
    }
}

/* The Relations that the rules and helpers read, other than their own. */
static GPtrArray *relations_read(const Theory *ground)
{
    GPtrArray *relations = g_ptr_array_new();
    g_autoptr(Theory) clauses = theory_with_helpers(ground);
    for (guint i = 0; i < clauses->len; i++)
        add_relations(theory_at(clauses, i)->body, theory_at(ground, 0)->head->relation, relations);
    return relations;
}

static GString *heading(const Published *published, const char *mark, const GPtrArray *relations)
{
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%s The theory %s, run %lld, exported by hornview. It reads:", mark,
                    document_text(published->result, "name"),
                    document_count(published->result, "run_id"));
    for (guint i = 0; i < relations->len; i++) {
        const Relation *relation = relations->pdata[i];
        g_string_append_printf(text, " %s",
                               relation->table != NULL ? relation->table : relation->predicate);
    }
    g_strdelimit(text->str, "\r\n", ' ');
    return g_string_append(text, ".\n");
}

/* Another kind of server knows none of this one's collations. Returns whether that changes a
 * meaning. */
static gboolean forget_collation(Column *column, Dialect from, Dialect to)
{
    gboolean matters = type_key_is_opaque(from, column);
    column->converted = FALSE;
    column->collation = column->type == COLUMN_TEXT ? dialect_byte_collation(to) : NULL;
    if (column->formula == NULL)
        return matters;
    /* A formula reads its first operand as bytes in any case. */
    Formula formula = *column->formula;
    forget_collation(&formula.operands[0], from, to);
    matters |= forget_collation(&formula.operands[1], from, to);
    column->formula = formula_column(&formula).formula;
    return matters;
}

/* A table of another schema stays there. Without schemas, SCHEMA.TABLE is just its name. */
static const char *portable_schema(const char *schema, Dialect dialect)
{
    return location_is_in_name(schema) && dialect_has(dialect, CAPABILITY_SCHEMAS) ? schema : NULL;
}

/* Frees the task's relations from their schemas and, for another kind of server, their collations.
 */
static void make_portable(const Workspace *workspace, Dialect dialect)
{
    const Dialect own = workspace->db->dialect;
    const gboolean foreign = !dialect_same_product(dialect, own);
    gboolean matters = FALSE;
    for (guint i = 0; i < workspace->task->relations->len; i++) {
        Relation *relation = workspace->task->relations->pdata[i];
        relation->schema = portable_schema(relation->schema, dialect);
        for (guint j = 0; foreign && j < relation->arity; j++)
            matters |= forget_collation(&relation->columns[j], own, dialect);
        for (guint j = 0; relation->origins != NULL && j < relation->origins->len; j++) {
            Origin *origin = &g_array_index(relation->origins, Origin, j);
            origin->schema = portable_schema(origin->schema, dialect);
            matters |= foreign && forget_collation(&origin->column, own, dialect);
        }
    }
    if (matters)
        note(workspace->notes, NOTE_WARNING,
             "some text is compared here without regard to letter case; on %s the script compares "
             "it as its columns do",
             dialect_name(dialect));
}

static char *as_sql(const Published *published)
{
    const guint choice = published->settings.dialect;
    const Dialect own = published->workspace->db->dialect;
    const Dialect dialect = choice == 0 ? own : dialect_for_family(own, choice - 1);
    const gboolean same = dialect_same_product(dialect, own);
    make_portable(published->workspace, dialect);
    helpers_use_views(published->theory);
    const json_t *rules = json_object_get(published->result, "rules");
    g_autoptr(GPtrArray) views = g_ptr_array_new();
    for (size_t i = 0; i < json_array_size(rules); i++)
        g_ptr_array_add(views, (char *)document_text(json_array_get(rules, i), "view"));
    const gboolean as_table = same && g_str_equal(document_text(published->result, "form"),
                                                  form_name(FORM_FIXPOINT_TABLE));
    g_autofree char *script = export_script(dialect, published->ground, views, as_table);
    g_autoptr(GPtrArray) relations = relations_read(published->ground);
    const WeightedTheory *scorecard = &published->scorecard;
    for (guint i = 0; scorecard->rules != NULL && i < scorecard->rules->len; i++) {
        g_autoptr(Clause) rule =
            task_ground(published->workspace->task, weighted_rule_at(scorecard, i)->clause);
        add_relations(rule->body, rule->head->relation, relations);
    }
    GString *text = g_string_append(heading(published, "--", relations), script);
    if (scorecard->rules != NULL) {
        g_autofree char *rows = scorecard_rows(dialect, published->workspace->task, scorecard);
        g_autofree char *view = export_view(dialect, scorecard_view_of(published->result), rows);
        g_string_append(text, view);
    }
    return g_string_free(text, FALSE);
}

/* The codebook gives values that the server holds equal one spelling, once it has seen them all. */
static gboolean add_facts(Db *db, const GPtrArray *relations, GString *text, GError **error)
{
    Codebook *book = codebook_new(db->dialect);
    g_autoptr(GPtrArray) tables = g_ptr_array_new_with_free_func((GDestroyNotify)coded_free);
    gboolean ok = TRUE;
    for (guint i = 0; ok && i < relations->len; i++) {
        g_ptr_array_add(
            tables, codebook_read(book, db, &(Reading){.relation = relations->pdata[i]}, error));
        ok = tables->pdata[i] != NULL;
    }
    for (guint i = 0, n_nulls = 0; ok && i < relations->len; i++) {
        const Relation *relation = relations->pdata[i];
        const CodedTable *rows = tables->pdata[i];
        prolog_declare(text, relation);
        for (guint row = 0; row < rows->n_rows; row++) {
            g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func(g_free);
            for (guint j = 0; j < rows->arity; j++)
                g_ptr_array_add(values, coded_row(rows, row)[j] != CODE_NULL
                                            ? codebook_constant(book, &relation->columns[j],
                                                                coded_row(rows, row)[j])
                                            : NULL);
            prolog_add_fact(text, relation, (const char *const *)values->pdata, &n_nulls);
        }
    }
    codebook_free(book);
    return ok;
}

/* A domain, a --where and values that are computed are nobody's table, so their rows always come
 * along. */
static gboolean is_plain_table(const Relation *relation)
{
    gboolean plain = relation->origins == NULL && relation->filter == NULL;
    for (guint i = 0; i < relation->arity; i++)
        plain &= relation->columns[i].date_source < DATES_FROM_UNIX &&
                 !relation->columns[i].drops_time && relation->columns[i].formula == NULL;
    return plain;
}

static char *as_prolog(const Published *published, GError **error)
{
    g_autoptr(GPtrArray) relations = relations_read(published->ground);
    g_autoptr(GString) text =
        g_string_append(heading(published, "%", relations), ":- encoding(utf8).\n");
    prolog_add_theory(text, published->ground);
    const gboolean calls_prelude = strstr(text->str, "hv_") != NULL;
    for (const char *const *line = shipped_prelude; calls_prelude && *line != NULL; line++)
        g_string_append_printf(text, "%s\n", *line);
    for (guint i = relations->len; !published->settings.with_data && i-- > 0;) {
        if (is_plain_table(relations->pdata[i]))
            g_ptr_array_remove_index(relations, i);
    }
    return add_facts(published->workspace->db, relations, text, error) ? g_strdup(text->str) : NULL;
}

static char *as_csv(const json_t *result)
{
    GString *text = g_string_new(NULL);
    csv_file_add_row(text,
                     (const char *const[]){"name", "run_id", "position", "clause", "words", "class",
                                           "view_name", "positives", "negatives", NULL});
    const json_t *rules = json_object_get(result, "rules");
    for (size_t i = 0; i < json_array_size(rules); i++) {
        const json_t *rule = json_array_get(rules, i);
        csv_file_add_row(text, (const char *const[]){
                                   document_text(result, "name"),
                                   name_make("%lld", document_count(result, "run_id")),
                                   name_make("%zu", i + 1), document_text(rule, "clause"),
                                   document_text(rule, "words"), document_text(rule, "class"),
                                   document_text(rule, "view"),
                                   name_make("%lld", document_count(rule, "positives")),
                                   name_make("%lld", document_count(rule, "negatives")), NULL});
    }
    const json_t *helpers = json_object_get(result, "helpers");
    for (size_t i = 0; i < json_array_size(helpers); i++) {
        const json_t *clause = json_array_get(helpers, i);
        csv_file_add_row(text,
                         (const char *const[]){document_text(result, "name"),
                                               name_make("%lld", document_count(result, "run_id")),
                                               "", document_text(clause, "clause"), "", "",
                                               document_text(clause, "view"), "", "", NULL});
    }
    return g_string_free(text, FALSE);
}

json_t *run_export(const Settings *settings, char *const *name, const Notes *notes, GError **error)
{
    json_auto_t *runs = published_runs(settings, name[0], notes, error);
    json_t *run = json_array_get(runs, 0);
    json_t *result = json_object_get(run, "result");
    g_auto(Published) published = {0};
    g_autofree char *text = NULL;
    if (runs == NULL)
        return NULL;
    json_object_set(result, "task", json_object_get(run, "task"));
    json_object_set(result, "settings", json_object_get(run, "settings"));
    if (settings->format == OUTPUT_JSON)
        return json_incref(result);
    if (settings->format == OUTPUT_CSV)
        text = as_csv(result);
    else if (published_open(&published, settings, run, notes, error))
        text =
            settings->format == OUTPUT_PROLOG ? as_prolog(&published, error) : as_sql(&published);
    return text != NULL ? json_pack("{si ss}", "format", FORMAT_VERSION, "document", text) : NULL;
}
