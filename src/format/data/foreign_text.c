/* Names and refuses the text formats that have commas or bars, and so would pass for CSV. */
#include "format/data/formats.h"

typedef struct {
    const char *start; /* a pattern for the file's first lines */
    const char *name;
    const char *advice;
} Foreign;

static const Foreign FOREIGN[] = {
    {"^(\\[\\s*)?\\{\\s*\"[^\"]*\"\\s*:|^\\[\\s*\\[\\s*[-\\d\"\\[{]", "JSON",
     "convert it to CSV, as jq does with @csv"},
    {"^<(\\?xml|!doctype|html|table|meta|head)\\b[^>]*>", "XML or HTML",
     "if a spreadsheet program opens it as a workbook, save each sheet as CSV there"},
    {"^(--[^\\n]*\\n)*(-- (mysql|mariadb|postgresql database) dump|/\\*M?!\\d|"
     "(create|drop) table [^\\n]*[(;]|insert into [^\\n]*values)",
     "a SQL script", "run it with the database's own client"},
    {"^\\+-[-+]*\\+\\n\\|", "a table as a SQL client draws it",
     "write it with tabs, as mysql --batch does"},
    {"^(%[^\\n]*\\n)*@relation\\s", "Weka's ARFF", "convert it to CSV, as Weka's CSVSaver does"},
};

static const Foreign *find_foreign(const char *start)
{
    for (gsize i = 0; i < G_N_ELEMENTS(FOREIGN); i++) {
        if (g_regex_match_simple(FOREIGN[i].start, start, G_REGEX_CASELESS | G_REGEX_RAW, 0))
            return &FOREIGN[i];
    }
    return NULL;
}

static gboolean holds_foreign(const char *start, gboolean named G_GNUC_UNUSED)
{
    return find_foreign(start) != NULL;
}

static gboolean refuse(DataFile *file, const DataOpening *opening, GError **error)
{
    const Foreign *foreign = find_foreign(opening->start);
    fail_at(error, (Place){source_place(file->source).file, 0, 0}, "this is %s, not CSV or facts",
            foreign->name);
    return error_advise(error, "%s", foreign->advice);
}

const DataFormat foreign_format = {"another format", NULL, holds_foreign, refuse};
