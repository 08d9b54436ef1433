#include "schema/roles.h"

#include <string.h>

#include "base/formula.h"
#include "schema/dates.h"
#include "schema/naming.h"
#include "schema/overlap.h"

enum {
    CATEGORY_LIMIT = 100, /* distinct values */
    FEW_NUMBERS = 12,     /* so few whole numbers may be codes as well as amounts */
    LABEL_BYTES = 40,     /* on average; longer text is prose */
    SERIAL_ROWS = 50,
    FEW_CODES = 24,     /* so few values of an id are codes, and not customers */
    FREQUENT_ROWS = 30, /* a frequent value has so many rows, and one row in so many: */
    FREQUENT_SHARE = 100,
};

static gboolean is_in_key(const Member *member, guint column)
{
    const ColumnList *key = member_first_key(member);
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

/* Whether its rows may be known by a number. */
static gboolean is_numbered(const Member *member)
{
    const ColumnList *key = member_first_key(member);
    return key == NULL || (key->count == 1 &&
                           column_kind(&member->relation->columns[key->columns[0]]) == KIND_NUMBER);
}

/* A whole number is an identifier if it is named like one or like a table that it could refer to,
 * or is unique and dense. */
static gboolean is_identifier(const Schema *schema, const Member *member, guint position)
{
    const Column *column = &member->relation->columns[position];
    if (column->type != COLUMN_INTEGER && !(column->type == COLUMN_DECIMAL && column->scale == 0))
        return FALSE;
    gboolean named =
        (naming_is_id(formula_label(column)) && !naming_has_word(column->name, " year ")) ||
        member_has_key(member, position);
    const gboolean varied = survey_distinct(member->survey, position) > CATEGORY_LIMIT;
    for (guint i = 0; varied && !named && i < schema->members->len; i++) {
        const char *table = schema_member(schema, i)->location.table;
        if (strcasestr(column->name, table) == NULL || !is_numbered(schema_member(schema, i)))
            continue;
        g_autofree char *word = g_strdup_printf(" %s ", table);
        named =
            naming_has_word(column->name, word) &&
            !naming_has_word(column->name, " count total amount sum age size value price balance ");
    }
    return named ||
           (member->survey->n_rows >= SERIAL_ROWS && overlap_is_serial(member->survey, position));
}

/* Whether other tables refer to its rows, as they do to countries or products. */
static gboolean is_lookup(const Schema *schema, guint position)
{
    const Member *member = schema_member(schema, position);
    return member->keys->len > 0 && position != schema->subject &&
           schema_joins(schema, position, member_first_key(member)->columns[0]);
}

static guint count_values(const Survey *survey, guint column)
{
    return survey->n_rows - survey->columns[column].n_nulls;
}

static gboolean is_short(const Survey *survey, guint column)
{
    return survey->columns[column].n_bytes <= (guint64)LABEL_BYTES * count_values(survey, column);
}

/* In a small look-up table even unique names are categories. */
gboolean roles_is_category(const Schema *schema, guint member, guint column)
{
    const Survey *survey = schema_member(schema, member)->survey;
    const guint distinct = survey_distinct(survey, column);
    return distinct <= CATEGORY_LIMIT && is_short(survey, column) &&
           (2 * distinct <= count_values(survey, column) || is_lookup(schema, member));
}

static gboolean holds_people(const Member *member)
{
    gboolean people =
        naming_has_part(member->relation->table,
                        " user users customer client contact person people member employee staff "
                        "patient student author account actor driver lead leads ");
    for (guint i = 0; i < member->relation->arity; i++)
        people |= naming_has_part(member->relation->columns[i].name,
                                  " email surname firstname lastname birth dob ");
    return people;
}

gboolean roles_is_personal(const Member *member, const Column *column)
{
    const char *name = formula_label(column);
    return naming_has_part(name, " email mail phone mobile fax tel address addr street ip username "
                                 "login nick nickname surname firstname lastname fullname password "
                                 "passwd pass pwd token secret hash salt key ssn iban passport ") ||
           (naming_has_word(name, " name author ") &&
            (holds_people(member) ||
             naming_has_word(name, " first last middle given family full user customer contact "
                                   "author billing shipping ")));
}

static gboolean has_frequent_value(const Survey *survey, guint column)
{
    g_autoptr(GPtrArray) values = survey_values(survey, column);
    for (guint i = 0; i < values->len; i++) {
        if (*(const char *)values->pdata[i] != '\0')
            return survey_count(survey, column, values->pdata[i]) >=
                   MAX(FREQUENT_ROWS, survey->n_rows / FREQUENT_SHARE);
    }
    return FALSE;
}

/* The one column by which a large look-up table's rows are known, such as a product's SKU; or -1.
 * How frequent its values are shows only in the rows that refer to them. */
static int naming_column(const Member *member)
{
    static const char *const preferences[] = {" sku ", " code ", " name title label "};
    for (gsize i = 0; i < G_N_ELEMENTS(preferences) && !holds_people(member); i++) {
        for (guint j = 0; j < member->survey->arity; j++) {
            const Column *column = &member->relation->columns[j];
            if (column->type == COLUMN_TEXT && column->formula == NULL &&
                member->hidden[j] == NULL && naming_has_word(column->name, preferences[i]) &&
                2 * survey_distinct(member->survey, j) > member->survey->n_rows)
                return (int)j;
        }
    }
    return -1;
}

static guint text_modes(const Schema *schema, guint position, guint column, const char **reason)
{
    const Member *member = schema_member(schema, position);
    const Column *own = &member->relation->columns[column];
    const gboolean is_personal = !formula_is(own, FORMULA_DOMAIN) && roles_is_personal(member, own);
    const gboolean is_shared =
        is_lookup(schema, position) || survey_distinct(member->survey, column) * FREQUENT_ROWS <=
                                           count_values(member->survey, column);
    if (roles_is_category(schema, position, column) && (is_shared || !is_personal))
        return MODE_CONSTANT;
    *reason = "may be personal";
    if (is_personal)
        return 0;
    *reason = "free text, in which no whole value is frequent";
    return is_short(member->survey, column) &&
                   (has_frequent_value(member->survey, column) ||
                    (is_lookup(schema, position) && naming_column(member) == (int)column))
               ? MODE_CONSTANT
               : 0;
}

/* An id whose table is not there is a category if it has few values, which many rows share. */
static guint identifier_modes(const Member *member, guint column)
{
    const guint distinct = survey_distinct(member->survey, column);
    return distinct > 1 && distinct <= FEW_CODES &&
                   distinct * FREQUENT_ROWS <= count_values(member->survey, column)
               ? MODE_CONSTANT
               : 0;
}

static guint value_modes(const Schema *schema, guint position, guint column, const char **reason)
{
    const Member *member = schema_member(schema, position);
    const Column *own = &member->relation->columns[column];
    const char *name = formula_label(own);
    const guint distinct = survey_distinct(member->survey, column);
    const gboolean is_code =
        naming_has_word(name, " type kind class category status state code flag level group ");
    if (formula_is(own, FORMULA_CONTAINS) || formula_is(own, FORMULA_HAS_MEMBER))
        return MODE_CONSTANT;
    *reason = "an identifier";
    if (own->type == COLUMN_BINARY)
        return 0;
    if ((own->type == COLUMN_TEXT && naming_has_word(name, " id uuid guid ")) ||
        (is_identifier(schema, member, column) &&
         !(naming_has_word(name, " code ") && distinct <= CATEGORY_LIMIT)))
        return identifier_modes(member, column);
    *reason = "has one value";
    if (distinct < 2 && member->survey->complete)
        return 0;
    if (own->type == COLUMN_TEXT || own->type == COLUMN_TIME)
        return text_modes(schema, position, column, reason);
    *reason = "changes whenever its row does";
    if (column_kind(own) == KIND_DATE)
        return dates_is_revision(name) ? 0 : MODE_THRESHOLD;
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
    /* Other derived values are missing when their source is, or in the rows of other keys. */
    const Column *own = &schema_member(schema, member)->relation->columns[column];
    const Column *read = formula_is(own, FORMULA_NUMBER) || formula_is(own, FORMULA_DATE)
                             ? &own->formula->operands[0]
                             : own;
    const gboolean may_miss = read->formula == NULL || formula_is(read, FORMULA_JSON);
    const guint missing = may_miss && n_nulls > 0 && n_nulls < survey->n_rows ? MODE_MISSING : 0;
    if (schema_joins(schema, member, column) || is_in_key(schema_member(schema, member), column))
        return MODE_NEW | missing;
    *reason = "holds values that are not of its type";
    if (survey->columns[column].unreadable)
        return 0;
    const guint modes = value_modes(schema, member, column, reason);
    /* Whether a long text is there at all is not worth reading it for. */
    return modes != 0 || is_short(survey, column) ? modes | missing : 0;
}
