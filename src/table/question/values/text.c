/* What is inside a text: a number, a date, a list, or parts that many rows share. */
#include <string.h>

#include "base/census.h"
#include "schema/dates.h"
#include "schema/naming.h"
#include "schema/roles.h"
#include "table/question/values/values.h"

enum {
    FITTING_PERCENT = 95, /* real data has a few odd values */
    SHAPED_PERCENT = 80,
    FEW_NUMBERS = 12,
    PLACEHOLDERS = 3, /* such as n/a, which may be frequent */
    DATED_PERCENT = 20,
    LISTING_PERCENT = 10, /* that have several members */
    PART_VALUES = 100,
    MEMBER_LIMIT = 30,
    WORD_LIMIT = 20,
    SHORTEST_WORD = 4,
    NOTE_BYTES = 200, /* on average; searching longer texts would load the server */
};

#define UNIX_PATTERN "[12]\\d{9}(\\d{3})?"

static const char FILLER_WORDS[] =
    " about after also been before does from have into just more only over some than that their "
    "them then there they this very were what when which will with would your ";

typedef struct {
    const Discovery *discovery;
    Member *member;
    guint position;
    const Column *column;
    GPtrArray *values; /* those that are not empty */
    guint n_rows;      /* that have one of them */
} Text;

static guint rows_with(const Text *text, guint value)
{
    return survey_count(text->member->survey, text->position, text->values->pdata[value]);
}

typedef struct {
    guint percent;  /* of the rows, that match */
    guint n_others; /* values that do not */
} Matching;

static Matching match_all(const Text *text, const char *pattern)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW, 0, NULL);
    guint n_rows = 0;
    guint n_others = 0;
    for (guint i = 0; i < text->values->len; i++) {
        if (g_regex_match(regex, text->values->pdata[i], 0, NULL))
            n_rows += rows_with(text, i);
        else
            n_others++;
    }
    return (Matching){100 * n_rows / text->n_rows, n_others};
}

static guint percent_matching(const Text *text, const char *pattern)
{
    return match_all(text, pattern).percent;
}

/* Whether the values have one form, but for a few odd ones or a few placeholders. */
static gboolean fits(const Text *text, const char *pattern)
{
    const Matching found = match_all(text, pattern);
    return (found.n_others <= PLACEHOLDERS && text->values->len > found.n_others + FEW_NUMBERS) ||
           found.percent >= FITTING_PERCENT;
}

static int add(const Text *text, FormulaKind kind, const char *argument)
{
    return values_add(text->discovery, text->member, &(Formula){kind, {*text->column}, argument});
}

static void supersede(const Text *text, const char *why)
{
    values_supersede(text->discovery, text->member, text->position, why);
}

static void omit(const Text *text, gboolean matters, const char *why)
{
    g_autofree char *name =
        g_strconcat(text->member->relation->table, ".", text->column->name, NULL);
    omissions_add(text->discovery->omissions, matters, name, "%s", why);
}

/* Zeros in front make digits a code, and so does a name such as phone or version. */
static gboolean read_number(const Text *text)
{
    const char *label = formula_label(text->column);
    if (text->values->len <= 2 || naming_is_id(label) ||
        naming_has_word(label, " version ver release revision ") ||
        !fits(text, "^ *[-+]?(0|[1-9]\\d*|\\d*\\.\\d+) *$"))
        return FALSE;
    if (fits(text, "^(0|" UNIX_PATTERN ")$") && percent_matching(text, "^" UNIX_PATTERN "$") > 0)
        supersede(text, "it seems to be Unix time, which is not read from text");
    else if (add(text, FORMULA_NUMBER, NULL) >= 0 && text->values->len > FEW_NUMBERS)
        supersede(text, "as text; it is read as a number");
    return TRUE;
}

/* Even that such a value is there may tell of the future, so any sign of a date is enough. */
static gboolean hide_future(const Text *text)
{
    const char *label = formula_label(text->column);
    if (text->discovery->request->as_of == NULL || dates_is_birth(label))
        return FALSE;
    const guint dated = percent_matching(
        text,
        "^(\\d{4}[-/]\\d\\d[-/]\\d\\d|\\d\\d?[./]\\d\\d?[./]\\d{4}|" UNIX_PATTERN "(\\.\\d+)?$)");
    const gboolean is_named = dates_is_named_like_one(label) &&
                              percent_matching(text, "(19|20)\\d\\d|^" UNIX_PATTERN) > 0;
    if (dated < DATED_PERCENT && !is_named)
        return FALSE;
    supersede(text, "a date in a text, which may lie after the --as-of date");
    return text->member->superseded[text->position] != NULL;
}

static gboolean read_date(const Text *text)
{
    if (!fits(text, "^\\d{4}-\\d\\d-\\d\\d([ T][\\d:.]+(Z|[-+]\\d\\d:?\\d\\d)?)?$"))
        return FALSE;
    if (percent_matching(text, ":.*[-+Z]") > 0) {
        omit(text, TRUE, "its dates have a time zone, which is not read from text");
        supersede(text, "dates with a time zone");
    } else if (add(text, FORMULA_DATE, NULL) >= 0) {
        supersede(text, "as text; it is read as a date");
    }
    return TRUE;
}

/* Whether a comma is a decimal point, or groups thousands, depends on who wrote it. */
static gboolean omit_formatted(const Text *text)
{
    if (text->values->len <= PART_VALUES || percent_matching(text, "[^\\d.]") == 0 ||
        !fits(text, "^\\W{0,4}\\d{1,3}([,.]?\\d{3})*([.,]\\d\\d?)?\\W{0,4}$"))
        return FALSE;
    omit(text, TRUE, "its numbers are written with commas or signs, and are not read");
    supersede(text, "formatted numbers");
    return TRUE;
}

/* Counts the rows that have each of the pieces that `pattern` finds. Only ASCII is put into
 * `lower` case, for not every server knows the case of other letters. */
static GHashTable *census_pieces(const Text *text, const char *pattern, gboolean lower)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);
    GHashTable *census = census_new();
    for (guint i = 0; i < text->values->len; i++) {
        g_autoptr(GHashTable) seen = census_new();
        g_autoptr(GMatchInfo) match = NULL;
        for (g_regex_match(regex, text->values->pdata[i], 0, &match); g_match_info_matches(match);
             g_match_info_next(match, NULL)) {
            char *piece = g_match_info_fetch(match, 0);
            for (char *letter = piece; lower && g_str_is_ascii(piece) && *letter != '\0'; letter++)
                *letter = g_ascii_tolower(*letter);
            if (!g_hash_table_contains(seen, piece))
                census_add(census, piece, rows_with(text, i));
            g_hash_table_add(seen, piece);
        }
    }
    return census;
}

static void add_each(const Text *text, FormulaKind kind, const GPtrArray *pieces, guint limit,
                     const char *plural_noun)
{
    for (guint i = 0; i < MIN(pieces->len, limit); i++)
        add(text, kind, pieces->pdata[i]);
    g_autofree char *why = g_strdup_printf("all but the %u commonest of its %u frequent %s", limit,
                                           pieces->len, plural_noun);
    if (pieces->len > limit)
        omit(text, TRUE, why);
}

static void warn_of_inner_members(const Text *text, const GPtrArray *members)
{
    for (guint i = 0; i < members->len * members->len; i++) {
        const char *inner = members->pdata[i / members->len];
        const char *outer = members->pdata[i % members->len];
        if (inner == outer || strstr(outer, inner) == NULL)
            continue;
        note(text->discovery->notes, NOTE_WARNING,
             "a rule cannot ask whether %s.%s lists just '%s', for \"contains\" finds it in '%s' "
             "too; a view that has commas between the members can be asked",
             text->member->relation->table, text->column->name, inner, outer);
        return;
    }
}

/* A list has few members, which `pattern` finds, in many combinations. */
static gboolean add_members(const Text *text, FormulaKind kind, const char *pattern)
{
    g_autoptr(GHashTable) census = census_pieces(text, pattern, kind == FORMULA_CONTAINS);
    g_autoptr(GPtrArray) members = census_common(census, SHARING_ROWS, G_MAXUINT);
    if (members->len == 0 || g_hash_table_size(census) >= text->values->len)
        return FALSE;
    add_each(text, kind, members, MEMBER_LIMIT, "members");
    if (kind == FORMULA_CONTAINS)
        warn_of_inner_members(text, members);
    supersede(text, "as a whole; it is read member by member");
    return TRUE;
}

/* A SET, or a text that is written like one. */
static gboolean read_list(const Text *text)
{
    if (percent_matching(text, ",") == 0 ||
        percent_matching(text, ", |[][{}\"\\r\\n]") > 100 - FITTING_PERCENT ||
        percent_matching(text, "^-?[\\d.]+,\\d\\d$") >= SHAPED_PERCENT)
        return FALSE;
    return add_members(text, FORMULA_HAS_MEMBER, "[^,]+");
}

/* The same with bars or semicolons. No server has a function for those, so a rule asks whether the
 * text contains a member. */
static gboolean read_other_list(const Text *text)
{
    if (percent_matching(text, "[|;]") < LISTING_PERCENT ||
        percent_matching(text, "[][{}=\"\\r\\n]") > 100 - FITTING_PERCENT)
        return FALSE;
    return add_members(text, FORMULA_CONTAINS, "[^|; ]([^|;]*[^|; ])?");
}

/* Whether the first piece that `pattern` finds in each value makes a category. */
static gboolean makes_category(const Text *text, const char *pattern)
{
    g_autoptr(GHashTable) census = census_pieces(text, pattern, FALSE);
    const guint count = g_hash_table_size(census);
    return count > 1 && count <= PART_VALUES && count * SHARING_ROWS <= text->n_rows;
}

static gboolean read_prefix(const Text *text)
{
    static const char *const separators[] = {" ", "-", "/", "_", ":"};
    for (gsize i = 0; i < G_N_ELEMENTS(separators); i++) {
        g_autofree char *pattern = g_strdup_printf("^[^%s]*", separators[i]);
        if (percent_matching(text, separators[i]) >= SHAPED_PERCENT &&
            makes_category(text, pattern))
            return add(text, FORMULA_BEFORE, separators[i]) >= 0;
    }
    static const char *const lengths[] = {"3", "2", "1"};
    for (gsize i = 0;
         i < G_N_ELEMENTS(lengths) &&
         naming_has_part(formula_label(text->column), " zip zipcode postcode postal code sku ");
         i++) {
        g_autofree char *pattern = g_strdup_printf("^.{0,%s}", lengths[i]);
        if (makes_category(text, pattern))
            return add(text, FORMULA_LEFT, lengths[i]) >= 0;
    }
    return FALSE;
}

/* A word that nearly all rows have tells little, and a rare one may be somebody's name. */
static void read_words(const Text *text)
{
    const Survey *survey = text->member->survey;
    if (survey->columns[text->position].n_bytes > (guint64)NOTE_BYTES * text->n_rows) {
        omit(text, FALSE, "its words, for searching such long texts would load the server");
        return;
    }
    g_autofree char *pattern = g_strdup_printf("\\p{L}{%d,}", SHORTEST_WORD);
    g_autoptr(GHashTable) census = census_pieces(text, pattern, TRUE);
    g_autoptr(GPtrArray) words = census_common(census, MAX(SHARING_ROWS, survey->n_rows / 100),
                                               survey->n_rows - survey->n_rows / 10);
    for (guint i = words->len; i-- > 0;) {
        if (naming_has_word(words->pdata[i], FILLER_WORDS))
            g_ptr_array_remove_index(words, i);
    }
    add_each(text, FORMULA_CONTAINS, words, WORD_LIMIT, "words");
}

static void read_text(const Text *text, guint member)
{
    if (hide_future(text) || read_date(text) || read_number(text) || omit_formatted(text) ||
        read_list(text) || read_other_list(text) ||
        roles_is_category(text->discovery->schema, member, text->position))
        return;
    if (percent_matching(text, "^[^@ ]+@[^@ ]+$") >= SHAPED_PERCENT) {
        add(text, FORMULA_DOMAIN, NULL);
    } else if (!roles_is_personal(text->member, text->column)) {
        const gboolean is_prose = percent_matching(text, " .* ") > 0;
        if ((!read_prefix(text) || is_prose) && percent_matching(text, " ") > 0)
            read_words(text);
    }
}

void values_add_from_text(const Discovery *discovery, guint member)
{
    Member *own = schema_member(discovery->schema, member);
    for (guint i = 0; i < own->survey->arity; i++) {
        if (!values_is_open_text(discovery, member, i))
            continue;
        g_autoptr(GPtrArray) values = survey_values(own->survey, i);
        for (guint j = values->len; j-- > 0;) {
            if (*(const char *)values->pdata[j] == '\0')
                g_ptr_array_remove_index(values, j);
        }
        const Text text = {discovery,
                           own,
                           i,
                           &own->relation->columns[i],
                           values,
                           own->survey->n_rows - own->survey->columns[i].n_nulls -
                               survey_count(own->survey, i, "")};
        if (text.n_rows > 0)
            read_text(&text, member);
    }
}
