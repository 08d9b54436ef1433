#include "load/odd_rows.h"

#include <math.h>
#include <string.h>

#include "format/data/occurrences.h"

enum {
    N_MARKS = SPELLED_COMMA + 1,
    LONGEST_LABEL = 60,
    FEW_SUMMARIES = 3, /* with more rows than that, "total" or "average" is an ordinary value */
};

#define TOTAL                                                                                      \
    "(grand |sub-?|zwischen|sous-)?(total(s|e|t)?|totaal|sum(me|a|ma)?|somme|soma|"                \
    "gesamt(summe)?|insgesamt|razem|celkem|toplam|\u0438\u0442\u043E\u0433\u043E|"                 \
    "\u0432\u0441\u0435\u0433\u043E|[\u5408\u603B\u7DCF\u5C0F][\u8BA1\u8A08]|\uD569\uACC4)"
#define UNIT                                                                                       \
    "[kcm\u00B5\u03BCn]?(m|g|l|s|w|wh|v|a|j|pa|hz|b|mol)[23\u00B2\u00B3]?|t|h|d|min|sec|hrs?|lbs?" \
    "|"                                                                                            \
    "oz|ft|in|mi|mph|pcs|ppm|yrs?|[kcf]|deg ?[cf]?|usd|eur|gbp|chf|jpy|(year|month|day|hour|"      \
    "minute|second|unit|piece|count|dollar|euro|thousand|million)s?|percent|"                      \
    "\\S{0,6}[\\p{Sc}%\u2030\u00B0]\\S{0,6}|\\pL{1,5}/\\pL{1,5}[23\u00B2\u00B3]?"
/* Fits above a column of any kind: "(text)", "[-]", an underline, or a date's pattern. */
#define CAPTION "\\(.*\\)|\\[.*\\]|:?[-=]{3,}:?|units?:?|[dmy]{2,4}([-/.][dmy]{2,4}){2}"

/* One column of the rows so far. Sums are kept for each decimal mark. */
typedef struct {
    double sum[N_MARKS];       /* of the rows that are no totals */
    double group_sum[N_MARKS]; /* of those since the last total */
    guint64 n_figures;         /* numbers and dates */
    guint64 n_words;           /* other values, below the first row */
    char *first;               /* the first row's value, or NULL if it has none */
} Tally;

/* How a row's numbers stand to the rows above it. */
typedef struct {
    guint n_numbers;
    guint n_sums;       /* that are their column's sum */
    guint n_group_sums; /* that are its sum since the last total */
} Match;

typedef enum {
    ROW_DATA,
    ROW_TOTAL,      /* it is labelled as one, and adds up */
    ROW_SUM,        /* it only adds up */
    ROW_SUBTOTAL,   /* it is labelled, and adds up the rows since the last such row */
    ROW_SUMMARY,    /* it is only labelled */
    ROW_LIKE_TOTAL, /* its label only starts with "total" */
    ROW_NOTE,       /* it is a sentence in one cell */
    ROW_BLANK,      /* it has only markers of missing values, as an underline does */
    N_ROW_KINDS
} RowKind;

/* A row that is kept back until later rows show whether it is data. */
typedef struct {
    Record record;
    GArray *cells; /* its own copies; NULL while no row is held */
} HeldRow;

typedef struct {
    const DataSink *sink;
    CellStyle style;
    gboolean has_header;
    gboolean awaits_header;
    HeldRow units;     /* the first row, if it looks like units */
    HeldRow total_row; /* the latest row, if it is a total */
    GArray *tallies;   /* Tally, by column */
    GArray *numbers;   /* the current row's, N_MARKS to a column; NaN for none */
    GRegex *total;     /* a label that has the word in it */
    GRegex *summary;   /* a label that is just such a word */
    guint64 n_rows;    /* below the header */
    guint64 n_summed;  /* of those, the ones in the sums */
    guint64 n_in_group;
    guint first_line;
    gboolean first_has_figure;
    guint last_line;
    RowKind last_kind;
    Occurrences kinds[N_ROW_KINDS];
} Survey;

static void cell_clear(void *cell)
{
    g_free((char *)((Cell *)cell)->text);
}

static gboolean hold(HeldRow *held, const Record *record)
{
    held->cells = g_array_new(FALSE, FALSE, sizeof(Cell));
    g_array_set_clear_func(held->cells, cell_clear);
    for (guint i = 0; i < record->arity; i++) {
        const Cell cell = {g_strdup(record->cells[i].text), record->cells[i].quoted};
        g_array_append_val(held->cells, cell);
    }
    held->record = *record;
    held->record.cells = &g_array_index(held->cells, Cell, 0);
    return TRUE;
}

/* Passes the held row on, if there is one. */
static gboolean release(HeldRow *held, const DataSink *sink, GError **error)
{
    g_autoptr(GArray) cells = g_steal_pointer(&held->cells);
    return cells == NULL || sink->on_record(&held->record, sink->data, error);
}

static void tally_clear(void *tally)
{
    g_free(((Tally *)tally)->first);
}

static void survey_clear(Survey *survey)
{
    g_clear_pointer(&survey->units.cells, g_array_unref);
    g_clear_pointer(&survey->total_row.cells, g_array_unref);
    g_array_unref(survey->tallies);
    g_array_unref(survey->numbers);
    g_regex_unref(survey->total);
    g_regex_unref(survey->summary);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Survey, survey_clear)

static Tally *tally_at(const Survey *survey, guint column)
{
    return &g_array_index(survey->tallies, Tally, column);
}

static double *numbers_at(const Survey *survey, guint column)
{
    return &g_array_index(survey->numbers, double, (gsize)column *N_MARKS);
}

static gboolean is_number(const double *readings)
{
    return !isnan(readings[SPELLED_POINT]) || !isnan(readings[SPELLED_COMMA]);
}

static void read_number(const char *text, double *readings)
{
    char plain[SPELLING_LIMIT];
    Notation notation;
    for (Spelling mark = SPELLED_POINT; mark <= SPELLED_COMMA; mark++) {
        if (mark == SPELLED_COMMA && (text == NULL || strpbrk(text, ".,") == NULL))
            readings[mark] = readings[SPELLED_POINT];
        else if (text != NULL && spelling_read(mark, text, plain, &notation))
            readings[mark] = g_ascii_strtod(plain, NULL);
        else
            readings[mark] = (double)NAN;
    }
}

/* A sheet sums the exact values and shows them rounded, so a total may be off by a little. */
static gboolean is_sum(const double *readings, const double *sums)
{
    static const double TOLERANCE = 1e-3;
    for (guint mark = 0; mark < N_MARKS; mark++) {
        if (fabs(readings[mark] - sums[mark]) < TOLERANCE * fabs(sums[mark]))
            return TRUE;
    }
    return FALSE;
}

static Match match_sums(const Survey *survey)
{
    Match match = {0};
    for (guint i = 0; i < survey->tallies->len; i++) {
        const double *readings = numbers_at(survey, i);
        match.n_numbers += (guint)is_number(readings);
        match.n_sums += survey->n_summed > 1 && is_sum(readings, tally_at(survey, i)->sum);
        match.n_group_sums +=
            survey->n_in_group > 0 && is_sum(readings, tally_at(survey, i)->group_sum);
    }
    return match;
}

/* The first cell that is no number or date, or NULL. */
static const char *label_of(const Survey *survey, const Record *record)
{
    for (guint i = 0; i < record->arity; i++) {
        const char *text = record->cells[i].text;
        if (!profile_is_missing(text, survey->style) && !g_ascii_isdigit(*text) &&
            !is_number(numbers_at(survey, i)))
            return strlen(text) <= LONGEST_LABEL ? text : NULL;
    }
    return NULL;
}

/* Such as "Source: the ledger", which a spreadsheet pads to a whole row. */
static gboolean is_note(const Record *record)
{
    for (guint i = 1; i < record->arity; i++) {
        if (record->cells[i].text != NULL && *record->cells[i].text != '\0')
            return FALSE;
    }
    const char *text = record->cells[0].text;
    return record->arity > 1 && text != NULL &&
           (strstr(text, ": ") != NULL || strpbrk(text, "*(") == text ||
            strchr(text, ' ') != strrchr(text, ' '));
}

static gboolean is_blank(const Survey *survey, const Record *record)
{
    gboolean blank = record->arity > 1;
    for (guint i = 0; blank && i < record->arity; i++)
        blank = profile_is_missing(record->cells[i].text, survey->style);
    return blank;
}

static RowKind classify(const Survey *survey, const Record *record)
{
    if (is_blank(survey, record))
        return ROW_BLANK;
    const Match match = match_sums(survey);
    const char *label = label_of(survey, record);
    if (label != NULL && match.n_sums + match.n_group_sums > 0 &&
        g_regex_match(survey->total, label, 0, NULL)) {
        const gboolean is_plain = g_regex_match(survey->summary, label, 0, NULL);
        /* One number may well be a sum by chance, in a row such as "Total Wine,5". */
        if (is_plain ? match.n_sums > 0 : match.n_sums > 1 && 2 * match.n_sums > match.n_numbers)
            return ROW_TOTAL;
        if (is_plain || survey->n_in_group > 1)
            return ROW_SUBTOTAL;
    }
    if (label != NULL && match.n_numbers > 0 && g_regex_match(survey->summary, label, 0, NULL))
        return ROW_SUMMARY;
    if (match.n_sums > 0 && (profile_is_missing(record->cells[0].text, survey->style) ||
                             (label == record->cells[0].text && match.n_sums == match.n_numbers &&
                              survey->n_summed > 2)))
        return ROW_SUM;
    if (label != NULL && g_ascii_strncasecmp(label, "total", strlen("total")) == 0)
        return ROW_LIKE_TOTAL;
    return is_note(record) ? ROW_NOTE : ROW_DATA;
}

static void add_cell(Survey *survey, guint column, const char *text)
{
    Tally *tally = tally_at(survey, column);
    const double *readings = numbers_at(survey, column);
    if (profile_is_missing(text, survey->style))
        return;
    const gboolean is_figure = is_number(readings) || g_ascii_isdigit(*text);
    tally->n_figures += (guint)is_figure;
    tally->n_words += !is_figure && survey->n_rows > 0;
    if (survey->n_rows == 0) {
        tally->first = g_strdup(text);
        survey->first_has_figure |= is_figure;
    }
    for (guint mark = 0; mark < N_MARKS; mark++) {
        tally->sum[mark] += isnan(readings[mark]) ? 0 : readings[mark];
        tally->group_sum[mark] += isnan(readings[mark]) ? 0 : readings[mark];
    }
}

static void add_row(Survey *survey, const Record *record)
{
    g_array_set_size(survey->tallies, record->arity);
    g_array_set_size(survey->numbers, record->arity * N_MARKS);
    for (guint i = 0; i < record->arity; i++)
        read_number(record->cells[i].text, numbers_at(survey, i));
    const RowKind kind = classify(survey, record);
    const gboolean ends_group = kind == ROW_TOTAL || kind == ROW_SUBTOTAL;
    for (guint i = 0; i < record->arity; i++) {
        if (ends_group)
            memset(tally_at(survey, i)->group_sum, 0, sizeof tally_at(survey, i)->group_sum);
        else
            add_cell(survey, i, record->cells[i].text);
    }
    survey->n_summed += !ends_group;
    survey->n_in_group = ends_group ? 0 : survey->n_in_group + 1;
    if (survey->n_rows++ == 0)
        survey->first_line = record->place.line;
    survey->last_line = record->place.line;
    survey->last_kind = kind;
    occurrences_add(&survey->kinds[kind == ROW_TOTAL ? ROW_SUBTOTAL : kind], record->place.line);
}

static gboolean is_unit(const char *text, gboolean above_figures)
{
    return g_regex_match_simple(above_figures ? "^(" CAPTION "|" UNIT ")$" : "^(" CAPTION ")$",
                                text, G_REGEX_CASELESS, 0);
}

/* Whether the first row will count as units if numbers follow. */
static gboolean may_be_units(const Survey *survey)
{
    gboolean may = survey->has_header && !survey->first_has_figure;
    for (guint i = 0; may && i < survey->tallies->len; i++)
        may = tally_at(survey, i)->first == NULL || is_unit(tally_at(survey, i)->first, TRUE);
    return may;
}

static gboolean take_row(const Record *record, void *data, GError **error)
{
    Survey *survey = data;
    const DataSink *sink = survey->sink;
    if (survey->awaits_header) {
        survey->awaits_header = FALSE;
        return sink->on_record(record, sink->data, error);
    }
    if (!release(&survey->total_row, sink, error))
        return FALSE;
    add_row(survey, record);
    if (survey->n_rows == 1 && may_be_units(survey))
        return hold(&survey->units, record);
    return survey->last_kind == ROW_TOTAL ? hold(&survey->total_row, record)
                                          : sink->on_record(record, sink->data, error);
}

typedef enum { FIRST_IS_DATA, FIRST_IS_DOUBTFUL, FIRST_IS_UNITS } FirstRow;

/* `example` is set to one of the first row's words that stands above numbers. */
static FirstRow judge_first_row(const Survey *survey, const char **example)
{
    gboolean all_units = TRUE;
    gsize n_letters = 0; /* a lone "M" may as well be a size */
    for (guint i = 0; !survey->first_has_figure && i < survey->tallies->len; i++) {
        const Tally *tally = tally_at(survey, i);
        if (tally->first == NULL)
            continue;
        const gboolean above_figures = tally->n_figures > tally->n_words;
        *example = above_figures && *example == NULL ? tally->first : *example;
        n_letters += above_figures ? strlen(tally->first) + !g_ascii_isalpha(*tally->first) : 0;
        all_units = all_units && is_unit(tally->first, above_figures);
    }
    if (*example == NULL)
        return FIRST_IS_DATA;
    return all_units && n_letters > 1 && survey->tallies->len > 1 ? FIRST_IS_UNITS
                                                                  : FIRST_IS_DOUBTFUL;
}

static void settle_first_row(const Survey *survey, const char *path, LeftOut *left_out)
{
    const Notes *notes = survey->sink->notes;
    const char *example = NULL;
    const FirstRow verdict = judge_first_row(survey, &example);
    if (verdict == FIRST_IS_UNITS) {
        left_out->units_line = survey->first_line;
        note(notes, NOTE_WARNING,
             "%s:%u: left out the row under the header, which holds units such as '%s' and no data",
             path, survey->first_line, example);
    } else if (verdict == FIRST_IS_DOUBTFUL) {
        note(notes, NOTE_WARNING,
             "%s:%u: loaded this row as data, but it has '%s' where the others have numbers or "
             "dates; delete it if it holds units or a second header",
             path, survey->first_line, example);
    }
}

/* Only a last row is left out. Further up, "Total" may be a category that the user wants. */
static void settle_totals(Survey *survey, const char *path, LeftOut *left_out)
{
    const Notes *notes = survey->sink->notes;
    const Occurrences last = {1, survey->last_line};
    if (survey->last_kind == ROW_TOTAL) {
        left_out->totals_line = survey->last_line;
        survey->kinds[ROW_SUBTOTAL].count--;
        occurrences_note(last, notes, NOTE_WARNING, path,
                         "left out the last row, which is the total of the rows above it");
    } else if (survey->last_kind == ROW_SUM) {
        occurrences_note(
            last, notes, NOTE_WARNING, path,
            "loaded the last row as data, but it holds the sum of the rows above it; delete it "
            "if it is a total");
    } else if (survey->last_kind == ROW_LIKE_TOTAL && survey->kinds[ROW_LIKE_TOTAL].count == 1) {
        occurrences_note(
            last, notes, NOTE_WARNING, path,
            "loaded the last row as data, but it is labelled like a total; delete it if it is one");
    }
    occurrences_note(survey->kinds[ROW_SUBTOTAL], notes, NOTE_WARNING, path,
                     "loaded this row as data, but it looks like a total of rows above it; delete "
                     "it if it is one");
    occurrences_note(survey->kinds[ROW_BLANK], notes, NOTE_WARNING, path,
                     "loaded this row as data, but all of its values are missing");
    if (survey->kinds[ROW_SUMMARY].count <= FEW_SUMMARIES)
        occurrences_note(
            survey->kinds[ROW_SUMMARY], notes, NOTE_WARNING, path,
            "loaded this row as data, but it is labelled as a total or an average; delete it if "
            "it is one");
    if (survey->kinds[ROW_NOTE].count < survey->kinds[ROW_DATA].count)
        occurrences_note(
            survey->kinds[ROW_NOTE], notes, NOTE_WARNING, path,
            "loaded this row as data, but only its first field is filled; delete it if it is a "
            "heading or a footnote");
}

gboolean odd_rows_read(const DataFile *file, const LoadSettings *settings, const DataSink *sink,
                       LeftOut *left_out, GError **error)
{
    const GRegexCompileFlags flags = G_REGEX_CASELESS | G_REGEX_OPTIMIZE;
    g_auto(Survey) survey = {
        .sink = sink,
        .has_header = settings->header != TOGGLE_OFF,
        .style = {TRUE, settings->markers},
        .awaits_header = settings->header != TOGGLE_OFF,
        .tallies = g_array_new(FALSE, TRUE, sizeof(Tally)),
        .numbers = g_array_new(FALSE, TRUE, sizeof(double)),
        .total = g_regex_new("\\b" TOTAL "\\b|^(over)?all\\b", flags, 0, NULL),
        .summary = g_regex_new("^\\W*(" TOTAL "|average|mean|avg)\\W*$", flags, 0, NULL)};
    g_array_set_clear_func(survey.tallies, tally_clear);
    if (!file->read(file, &(DataSink){take_row, NULL, &survey, sink->notes}, error))
        return FALSE;
    const char *path = source_place(file->source).file;
    if (survey.has_header)
        settle_first_row(&survey, path, left_out);
    settle_totals(&survey, path, left_out);
    return left_out->units_line > 0 || release(&survey.units, sink, error);
}
