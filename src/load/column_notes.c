#include "load/column_notes.h"

#include <string.h>

/* What text may look like although no Spelling reads it. The first that fits is taken. */
typedef struct {
    const char *pattern;
    gboolean is_date;
    NoteLevel level;
    const char *why; /* follows the value */
} Lookalike;

#define CURRENCY "(USD|EUR|GBP|CHF|JPY)"
#define BEFORE_FIGURE                                                                              \
    "[-+\u2212(<>=~\u2248\u2264\u2265'\"]*\\h*(\\pL{0,3}\\p{Sc}\\h?|(?-i:[A-Z]{3})\\h|" CURRENCY   \
    ")?-?"
#define FIGURE                                                                                     \
    "(\\d[\\d,'\u2019\\h]*(_\\d{3})*([.\uFF0E]\\d*)?|\\d[\\d.]*,\\d+|\\.\\d+)(e[-+]?\\d+)?"
#define AFTER_FIGURE                                                                               \
    "(\\h?[\\p{Sc}%\u2030\u00B0]\\S{0,3}|\\h[\\pL/]{1,6}[.23\u00B2\u00B3]?|" CURRENCY              \
    "|k|m|bn|[kcm]m|[km]?g|m?l|lbs?|oz|ft|[kmgt]b|m?s|min|h|x)?[-+)*\"]?"

#define YEAR "(19|20)\\d\\d"
#define MONTH "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\\pL*"
#define DATE_IN_DIGITS                                                                             \
    "(\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?|\\d\\d?[-/.]\\d\\d?[-/.]\\d{4}|\\d\\d?/\\d\\d?/"              \
    "\\d\\d)(T|\\b)|\\d{8}T\\d{4}"
#define DATE_IN_WORDS                                                                              \
    "(\\pL+,? )?(\\d\\d?\\pL{0,2}\\.? \\pL{3,9}\\.?|" MONTH "\\.? \\d\\d?\\pL{0,2}),? "            \
    "([\\d:]{8} (\\pL+ )?)?" YEAR "\\b"
#define MONTH_OF_YEAR "(" MONTH "[- ](\\d\\d|" YEAR ")|" YEAR "-(0\\d|1[0-2])|\\d\\d/" YEAR ")$"

static const Lookalike LOOKALIKES[] = {
    {"^(" DATE_IN_DIGITS "|" DATE_IN_WORDS "|" MONTH_OF_YEAR ")", TRUE, NOTE_WARNING,
     "looks like a date, but not all the values are whole dates in one known spelling; "
     "write them as 2020-03-25 10:30:00"},
    {"^0[0-9]+$|^\\+[0-9]{7,}$", FALSE, NOTE_INFO, "would lose its first character as a number"},
    {"^" BEFORE_FIGURE FIGURE AFTER_FIGURE "$|^[-+]?inf(inity)?$", FALSE, NOTE_WARNING,
     "looks like a number, but not all the values are finite numbers in one spelling and one "
     "currency; write plain numbers to compare them as numbers"},
};

/* One column, and where to speak of it. */
typedef struct {
    const Notes *notes;
    const Destination *destination;
    const Profile *profile;
    const Column *column;
} Subject;

static void say(const Subject *subject, NoteLevel level, const Sample *sample, const char *format,
                ...) G_GNUC_PRINTF(4, 5);

static void say(const Subject *subject, NoteLevel level, const Sample *sample, const char *format,
                ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    note(subject->notes, level, "%s:%u: column %s %s", sample->place.file, sample->place.line,
         subject->column->name, text);
}

/* Shows a value beside what is stored for it. */
static void show_reading(const Subject *subject, NoteLevel level, const Sample *sample,
                         const char *how)
{
    char plain[SPELLING_LIMIT];
    Notation notation;
    if (sample->text != NULL &&
        spelling_read(subject->profile->spelling, sample->text, plain, &notation))
        say(subject, level, sample, "%s: '%s' is read as %s", how, sample->text, plain);
}

/* A spreadsheet counts days from 1900, and shows that count if a cell loses its date format. */
static void warn_of_day_counts(const Subject *subject)
{
    const GArray *samples = subject->profile->samples;
    if (samples == NULL || !subject->destination->from_sheet ||
        !g_regex_match_simple("(\\b|_)(date|datum|day|dob)(\\b|_)|(?-i:Date)|_(at|on)$",
                              subject->column->name, G_REGEX_CASELESS, 0))
        return;
    for (guint i = 0; i < samples->len; i++) {
        if (!g_regex_match_simple("^[2-4][0-9]{4}([.,][0-9]+)?$",
                                  g_array_index(samples, Sample, i).text, 0, 0))
            return;
    }
    const Sample *first = &g_array_index(samples, Sample, 0);
    say(subject, NOTE_WARNING, first,
        "is loaded as numbers, but '%s' looks like a spreadsheet's day number; if it is a date, "
        "format the cells as dates and export again",
        first->text);
}

static void describe_numbers(const Subject *subject, const Interpretation *as)
{
    const Sample *doubt = &subject->profile->doubt;
    if (subject->profile->spelling == SPELLED_POINT && doubt->text != NULL &&
        strchr(doubt->text, ',') != NULL)
        show_reading(subject, NOTE_INFO, doubt, "has commas between thousands");
    show_reading(subject, NOTE_INFO, &as->first[SAMPLE_WITH_UNIT],
                 strcmp(as->unit, "%") == 0 ? "holds percentages" : "holds amounts of money");
    show_reading(subject, NOTE_INFO, &as->first[SAMPLE_ACCOUNTING],
                 "has an accountant's negative numbers");
    show_reading(subject, NOTE_INFO, &as->first[SAMPLE_DASHED], "has an accountant's zero");
    if (subject->column->type == COLUMN_DOUBLE && as->first[SAMPLE_BEYOND_DOUBLE].text != NULL)
        say(subject, NOTE_WARNING, &as->first[SAMPLE_BEYOND_DOUBLE],
            "is of floating-point numbers, so '%s' is rounded to about 15 digits",
            as->first[SAMPLE_BEYOND_DOUBLE].text);
    warn_of_day_counts(subject);
}

static void describe_dates(const Subject *subject, const Interpretation *as)
{
    show_reading(subject, NOTE_WARNING, &as->first[SAMPLE_SHORT_YEAR],
                 "has years without a century, which are taken for 1969 to 2068 (write four "
                 "digits to choose)");
    if (as->n_zoned == as->n_read)
        show_reading(subject, NOTE_INFO, &as->first[SAMPLE_ZONED],
                     "has time zones, and is stored in UTC");
    else
        show_reading(subject, NOTE_WARNING, &as->first[SAMPLE_ZONED],
                     "has a time zone on only some values, so those are stored in UTC and the "
                     "others as they stand");
}

/* A few stray words turn a whole column into text, which nobody should find out by chance. */
static gboolean warn_of_misfit(const Subject *subject)
{
    const Profile *profile = subject->profile;
    const Interpretation *best = profile->as;
    for (Spelling spelling = SPELLED_POINT; spelling < N_SPELLINGS; spelling++)
        best = profile->as[spelling].n_read > best->n_read ? &profile->as[spelling] : best;
    const gboolean one_word =
        best->n_read > 1 && best->n_read + best->n_like_misfit == profile->n_values;
    if (best->first[SAMPLE_MISFIT].text == NULL ||
        (2 * best->n_read < profile->n_values && !one_word))
        return FALSE;
    say(subject, NOTE_WARNING, &best->first[SAMPLE_MISFIT],
        "is text, because '%s' is no %s like the rest%s", best->first[SAMPLE_MISFIT].text,
        best - profile->as <= SPELLED_COMMA ? "number" : "date",
        subject->destination->from_sheet ? "; --null can name it as missing" : "");
    return TRUE;
}

static gboolean is_read(const char *text)
{
    char plain[SPELLING_LIMIT];
    Notation notation;
    return spelling_read(SPELLED_POINT, text, plain, &notation) && strcmp(text, plain) == 0;
}

/* A value of that look which is no plain number, if half of the samples have the look. */
static const Sample *find_lookalike(const GArray *samples, const Lookalike *look)
{
    g_autoptr(GRegex) pattern = g_regex_new(look->pattern, G_REGEX_CASELESS, 0, NULL);
    const Sample *example = NULL;
    guint count = 0;
    for (guint i = 0; i < samples->len; i++) {
        const Sample *sample = &g_array_index(samples, Sample, i);
        if ((sample->quoted && !look->is_date) || !g_regex_match(pattern, sample->text, 0, NULL))
            continue;
        count++;
        example = example == NULL && !is_read(sample->text) ? sample : example;
    }
    return 2 * count >= samples->len ? example : NULL;
}

static void explain_text(const Subject *subject, const LoadPlan *plan)
{
    const Profile *profile = subject->profile;
    if (profile->spelling <= SPELLED_COMMA) {
        const Sample *example = &profile->as[profile->spelling].first[SAMPLE_BEYOND_DOUBLE];
        say(subject, NOTE_WARNING, example,
            "is text, because %s would round numbers such as '%s'; round them yourself to compare "
            "them as numbers",
            dialect_name(plan->store->db->dialect), example->text);
        return;
    }
    if (warn_of_misfit(subject))
        return;
    for (gsize i = 0; profile->samples != NULL && i < G_N_ELEMENTS(LOOKALIKES); i++) {
        const Lookalike *look = &LOOKALIKES[i];
        const Sample *example = find_lookalike(profile->samples, look);
        if (example == NULL)
            continue;
        if (!look->is_date || plan->settings->date_order != ORDER_NONE)
            say(subject, look->level, example, "is text: '%s' %s", example->text, look->why);
        break;
    }
    if (profile->n_doubtful > 0)
        note(subject->notes, NOTE_INFO,
             "column %s is text, so NA, - and the like stay as they are; --null can name them as "
             "missing",
             subject->column->name);
}

/* A header of plain numbers is refused earlier. This finds one such as $5 or 2020-03-25. */
static void warn_of_value_as_name(const Subject *subject)
{
    char plain[SPELLING_LIMIT];
    Notation notation;
    const Spelling spelling = subject->profile->spelling;
    if (subject->destination->guessed_names != NULL && spelling < N_SPELLINGS &&
        spelling_read(spelling, subject->column->name, plain, &notation))
        say(subject, NOTE_WARNING, &(Sample){.place = subject->destination->place},
            "has a name like its values; use --no-header if this line is data");
}

/* The lost digits matter in a column of text as well. One with fractions holds no ids. */
static void warn_of_abridged_ids(const Subject *subject)
{
    const Profile *profile = subject->profile;
    const Interpretation *as = &profile->as[SPELLED_POINT];
    if (profile->spelling == SPELLED_COMMA ||
        (profile->spelling == N_SPELLINGS && as->first[SAMPLE_ABRIDGED].text == NULL))
        as = &profile->as[SPELLED_COMMA];
    const Sample *example = &as->first[SAMPLE_ABRIDGED];
    if (subject->destination->from_sheet && example->text != NULL && as->scale == 0)
        say(subject, NOTE_WARNING, example,
            "has '%s', which may be a long number whose last digits a spreadsheet has dropped; if "
            "it is an id, export it again from its source, as text",
            example->text);
}

void column_notes_give(const LoadPlan *plan, const Destination *destination, const Profile *profile,
                       const Column *column)
{
    const Subject subject = {plan->store->notes, destination, profile, column};
    const gboolean appending = destination->existing != NULL && plan->settings->append;
    const guint64 n_nulls =
        profile->n_markers - (column_is_ordered(column) ? 0 : profile->n_doubtful);
    if (n_nulls > 0)
        note(subject.notes, NOTE_INFO,
             "%s.%s: read %" G_GUINT64_FORMAT " marker%s such as ? or NA as NULL",
             destination->table->name, column->name, n_nulls, plural(n_nulls));
    warn_of_value_as_name(&subject);
    warn_of_abridged_ids(&subject);
    if (column->type == COLUMN_TEXT && !appending)
        explain_text(&subject, plan);
    else if (column_kind(column) == KIND_NUMBER && profile->spelling <= SPELLED_COMMA)
        describe_numbers(&subject, &profile->as[profile->spelling]);
    else if (column_kind(column) == KIND_DATE && profile->spelling < N_SPELLINGS)
        describe_dates(&subject, &profile->as[profile->spelling]);
}
