#include "schema/roles.h"

#include "schema/dates.h"
#include "schema/naming.h"

enum {
    CATEGORY_LIMIT = 100, /* distinct values */
    FEW_NUMBERS = 12,     /* so few whole numbers may be codes as well as amounts */
    LABEL_BYTES = 40,     /* on average; longer text is prose */
    SERIAL_ROWS = 50,
};

static gboolean is_in_key(const Member *member, guint column)
{
    const ColumnList *key =
        member->keys->len > 0 ? &g_array_index(member->keys, ColumnList, 0) : NULL;
    const Column *own = &member->relation->columns[column];
    for (guint i = 0; key != NULL && i < key->count; i++) {
        /* Part of a composite key may well be a date, a year, a category or a small measure. */
        if (key->columns[i] == column)
            return key->count == 1 ||
                   (own->type == COLUMN_INTEGER &&
                    (survey_distinct(member->survey, column) > FEW_NUMBERS ||
                     naming_is_id(own->name)) &&
                    !naming_has_word(own->name, " year quarter month week day hour "));
    }
    return FALSE;
}

/* A whole number is an identifier if it is named like one or like a table, or is unique and dense.
 */
static gboolean is_identifier(const Schema *schema, const Member *member, guint position)
{
    const Column *column = &member->relation->columns[position];
    if (column->type != COLUMN_INTEGER && !(column->type == COLUMN_DECIMAL && column->scale == 0))
        return FALSE;
    gboolean named = naming_is_id(column->name) || member_has_key(member, position);
    const gboolean varied = survey_distinct(member->survey, position) > CATEGORY_LIMIT;
    for (guint i = 0; varied && !named && i < schema->members->len; i++) {
        g_autofree char *word = g_strdup_printf(" %s ", schema_member(schema, i)->relation->table);
        named =
            naming_has_word(column->name, word) &&
            !naming_has_word(column->name, " count total amount sum age size value price balance ");
    }
    const Survey *survey = member->survey;
    guint n_consecutive = 0;
    for (guint row = 1; !named && row < survey->n_rows && survey_is_unique(survey, position); row++)
        n_consecutive += g_ascii_strtoll(survey_cell(survey, row, position), NULL, 10) - 1 ==
                         g_ascii_strtoll(survey_cell(survey, row - 1, position), NULL, 10);
    return named || (survey->n_rows >= SERIAL_ROWS && 2 * n_consecutive > survey->n_rows);
}

static guint text_modes(const Schema *schema, guint position, guint column, const char **reason)
{
    const Member *member = schema_member(schema, position);
    const Survey *survey = member->survey;
    const guint n_values = survey->n_rows - survey->columns[column].n_nulls;
    const guint distinct = survey_distinct(survey, column);
    /* In a small table that others refer to, such as one of countries, even unique names are
     * categories. */
    const gboolean is_lookup =
        member->keys->len > 0 &&
        schema_joins(schema, position, g_array_index(member->keys, ColumnList, 0).columns[0]) &&
        position != schema->subject;
    *reason = "free text";
    return distinct <= CATEGORY_LIMIT && (2 * distinct <= n_values || is_lookup) &&
                   survey->columns[column].n_bytes <= (guint64)LABEL_BYTES * n_values
               ? MODE_CONSTANT
               : 0;
}

static guint value_modes(const Schema *schema, guint position, guint column, const char **reason)
{
    const Member *member = schema_member(schema, position);
    const Column *own = &member->relation->columns[column];
    const guint distinct = survey_distinct(member->survey, column);
    const gboolean is_code =
        naming_has_word(own->name, " type kind class category status state code flag level group ");
    *reason = "an identifier";
    if (own->type == COLUMN_BINARY ||
        (own->type == COLUMN_TEXT && naming_has_word(own->name, " id uuid guid ")) ||
        (is_identifier(schema, member, column) &&
         !(naming_has_word(own->name, " code ") && distinct <= CATEGORY_LIMIT)))
        return 0;
    *reason = "has one value";
    if (distinct < 2 && member->survey->complete)
        return 0;
    if (own->type == COLUMN_TEXT || own->type == COLUMN_TIME)
        return text_modes(schema, position, column, reason);
    *reason = "changes whenever its row does";
    if (column_kind(own) == KIND_DATE)
        return dates_is_revision(own->name) ? 0 : MODE_THRESHOLD;
    /* A name is only a hint: a battery's level is an amount. */
    if (is_code && own->type == COLUMN_INTEGER && distinct > FEW_NUMBERS &&
        distinct <= CATEGORY_LIMIT)
        return MODE_CONSTANT | MODE_THRESHOLD;
    if (distinct <= 2 || (is_code && own->type == COLUMN_INTEGER && distinct <= FEW_NUMBERS))
        return member->survey->complete || distinct == 2 || is_code
                   ? MODE_CONSTANT
                   : MODE_CONSTANT | MODE_THRESHOLD;
    return own->type == COLUMN_INTEGER && distinct <= FEW_NUMBERS ? MODE_CONSTANT | MODE_THRESHOLD
                                                                  : MODE_THRESHOLD;
}

guint roles_modes(const Schema *schema, guint member, guint column, const char **reason)
{
    const Survey *survey = schema_member(schema, member)->survey;
    const guint n_nulls = survey->columns[column].n_nulls;
    const guint missing = n_nulls > 0 && n_nulls < survey->n_rows ? MODE_MISSING : 0;
    if (schema_joins(schema, member, column) || is_in_key(schema_member(schema, member), column))
        return MODE_NEW | missing;
    *reason = "holds values that are not of its type";
    if (survey->columns[column].unreadable)
        return 0;
    const guint modes = value_modes(schema, member, column, reason);
    /* Whether a long text is there at all is not worth reading it for. */
    return modes != 0 || survey->columns[column].n_bytes <=
                             (guint64)LABEL_BYTES * (survey->n_rows - n_nulls)
               ? modes | missing
               : 0;
}
