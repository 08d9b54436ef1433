#include "schema/naming.h"

#include <string.h>

#include "base/names.h"

static const char ID_WORDS[] = " id ids uuid guid key fk pk no nr num number code ref rowid ";

/* "order no " for OrderNo: each word in lower case, and a space after it. */
static char *words_of(const char *name)
{
    GString *words = g_string_new(NULL);
    for (const char *at = name; *at != '\0'; at++) {
        const gboolean letter = g_ascii_isalpha(*at) || (guchar)*at >= 0x80;
        if (words->len > 0 && words->str[words->len - 1] != ' ' &&
            (!letter || (g_ascii_isupper(*at) && g_ascii_islower(at[-1]))))
            g_string_append_c(words, ' ');
        if (letter)
            g_string_append_c(words, g_ascii_tolower(*at));
    }
    return g_string_free(g_str_has_suffix(words->str, " ") ? words : g_string_append_c(words, ' '),
                         FALSE);
}

static gboolean is_among(const char *word, const char *words)
{
    g_autofree char *spaced = g_strdup_printf(" %s ", word);
    return *word != '\0' && strstr(words, spaced) != NULL;
}

gboolean naming_has_word(const char *name, const char *words)
{
    g_autofree char *own = words_of(name);
    g_auto(GStrv) list = g_strsplit(own, " ", 0);
    for (char **word = list; *word != NULL; word++) {
        if (is_among(*word, words))
            return TRUE;
    }
    return FALSE;
}

gboolean naming_has_part(const char *name, const char *words)
{
    enum { SHORTEST_PART = 5 }; /* shorter words turn up inside others by chance */
    g_autofree char *lower = g_ascii_strdown(name, -1);
    g_auto(GStrv) list = g_strsplit(words, " ", 0);
    for (char **word = list; *word != NULL; word++) {
        if (strlen(*word) >= SHORTEST_PART && strstr(lower, *word) != NULL)
            return TRUE;
    }
    return naming_has_word(name, words);
}

gboolean naming_occurs(const char *name, const char *text)
{
    g_autofree char *escaped = g_regex_escape_string(name, -1);
    g_autofree char *word = g_strconcat("(?<!\\w)", escaped, "(?!\\w)", NULL);
    return g_regex_match_simple(word, text, G_REGEX_CASELESS, 0);
}

/* The words of a name. The caller frees them. */
static GPtrArray *split(const char *name)
{
    g_autofree char *words = g_strchomp(words_of(name));
    g_autofree char **list = g_strsplit(words, " ", 0);
    GPtrArray *array = g_ptr_array_new_with_free_func(g_free);
    for (char **word = list; *word != NULL; word++)
        g_ptr_array_add(array, *word);
    return array;
}

static char *last_of(const GPtrArray *words)
{
    return words->pdata[words->len - 1];
}

gboolean naming_is_id(const char *name)
{
    g_autoptr(GPtrArray) words = split(name);
    return (words->len > 0 && is_among(last_of(words), ID_WORDS)) ||
           naming_has_word(name,
                           " id fk uuid guid zip zipcode postcode phone fax ssn iban isbn sku ");
}

/* Appends a spelling that the word's singular and plural share. No ending tells "movies" from
 * "cities", or "houses" from "statuses", so some singulars change too. */
static void add_singular(GString *stem, const char *word)
{
    static const char *const endings[][2] = {
        {"people", "person"}, {"children", "child"}, {"sses", "ss"},  {"ss", "ss"},
        {"iases", "ia"},      {"uses", "u"},         {"use", "u"},    {"ies", "y"},
        {"ie", "y"},          {"xes", "x"},          {"zzes", "z"},   {"ches", "ch"},
        {"che", "ch"},        {"shes", "sh"},        {"oes", "o"},    {"oe", "o"},
        {"lves", "lf"},       {"lve", "lf"},         {"yses", "ysi"}, {"s", ""},
    };
    g_string_append(stem, word);
    for (gsize i = 0; word[1] != '\0' && i < G_N_ELEMENTS(endings); i++) {
        if (g_str_has_suffix(word, endings[i][0])) {
            g_string_truncate(stem, stem->len - strlen(endings[i][0]));
            g_string_append(stem, endings[i][1]);
            return;
        }
    }
}

static void set_words(Name *name, const char *text, const GPtrArray *words)
{
    g_autoptr(GString) digits = g_string_new(NULL);
    for (const char *at = text; *at != '\0'; at++) {
        if (g_ascii_isdigit(*at))
            g_string_append_c(digits, *at);
    }
    name->digits = g_intern_string(digits->str);
    name->n_words = words->len;
    name->starts = g_new0(gsize, words->len + 1);
    GString *stem = g_string_new(NULL);
    for (guint i = 0; i < words->len; i++) {
        add_singular(stem, words->pdata[i]);
        name->starts[i + 1] = stem->len;
    }
    name->length = stem->len;
    name->stem = g_string_free(stem, FALSE);
}

Name naming_read_table(const char *table)
{
    Name name = {0};
    const char *bare = naming_has_word(table, " args ") ? name_predicate(table) : table;
    g_autoptr(GPtrArray) words = split(bare);
    set_words(&name, bare, words);
    const char *number = bare + strlen(bare);
    while (number > bare && g_ascii_isdigit(number[-1]))
        number--;
    name.number = g_intern_string(number);
    return name;
}

/* Parts "userid" and "idcustomer" into two words. */
static void part_run_on_mark(GPtrArray *words)
{
    static const char *const marks[] = {"uuid", "guid", "id", "key", "code"};
    static const char plain[] = " paid unpaid prepaid repaid valid invalid void avoid grid bid aid "
                                "kid mid raid acid lipid fluid liquid solid rapid hybrid android "
                                "idle idea ideal idx ident identity identifier ";
    char *last = last_of(words);
    if (is_among(last, ID_WORDS) || is_among(last, plain))
        return;
    for (gsize i = 0; i < G_N_ELEMENTS(marks); i++) {
        if (g_str_has_suffix(last, marks[i])) {
            last[strlen(last) - strlen(marks[i])] = '\0';
            g_ptr_array_add(words, g_strdup(marks[i]));
            return;
        }
    }
    char *first = words->pdata[0];
    if (g_str_has_prefix(first, "id") && !is_among(first, ID_WORDS) && !is_among(first, plain)) {
        g_ptr_array_insert(words, 1, g_strdup(first + strlen("id")));
        first[strlen("id")] = '\0';
    }
}

/* Moves the words that only say "identifier" from `words` to the name's mark. */
static void take_mark(Name *name, GPtrArray *words)
{
    while (words->len > 1 && is_among(words->pdata[0], " id fk ")) {
        name->mark = g_intern_static_string("id");
        name->mark_leads = TRUE;
        g_ptr_array_remove_index(words, 0);
    }
    for (guint i = 1; i < words->len; i++) {
        if (g_str_equal(words->pdata[i], "id")) {
            name->has_role = i + 1 < words->len && !is_among(last_of(words), ID_WORDS);
            g_ptr_array_set_size(words, (int)i + 1);
        }
    }
    if (is_among(last_of(words), ID_WORDS)) {
        name->mark = name->mark_leads ? name->mark : g_intern_string(last_of(words));
        g_ptr_array_remove_index(words, words->len - 1);
    }
}

/* What the last words say of a column: "parent" in post_parent, "by" in approved_by. */
static void read_ending(Name *name, const GPtrArray *words)
{
    const char *last = last_of(words);
    const char *before = words->len > 1 ? words->pdata[words->len - 2] : "";
    const gboolean is_linked = is_among(last, " to by ");
    const char *noun = is_linked ? before : last;
    name->names_agent = (g_str_equal(last, "by") && g_str_has_suffix(before, "ed")) ||
                        g_str_has_suffix(last, "edby");
    name->names_person =
        name->names_agent ||
        is_among(noun, " author owner creator editor modifier updater assignee assigned reporter "
                       "approver reviewer moderator sender recipient manager supervisor rep ");
    name->names_superior =
        is_among(last, " parent manager mgr boss supervisor referrer predecessor reportsto ") ||
        ((is_linked || name->mark != NULL) &&
         is_among(noun, " reports referred reply previous prev "));
    name->is_quantity |= name->mark == NULL && g_str_has_suffix(last, "s") &&
                         !g_str_has_suffix(last, "ss") && !g_str_has_suffix(last, "us");
}

Name naming_read_column(const char *column)
{
    Name name = {0};
    g_autoptr(GPtrArray) words = split(column);
    if (words->len > 0) {
        part_run_on_mark(words);
        take_mark(&name, words);
    }
    name.is_quantity = name.mark == NULL &&
                       naming_has_word(column, " n nb num count total sum min max avg per of is "
                                               "has amount price cost qty quantity ");
    if (words->len > 0)
        read_ending(&name, words);
    set_words(&name, column, words);
    name.has_role |= *name.digits != '\0';
    return name;
}

void naming_clear(Name *name)
{
    g_free(name->stem);
    g_free(name->starts);
}

guint naming_shared_words(const Name *a, const Name *b)
{
    guint count = 0;
    while (count < MIN(a->n_words, b->n_words) && a->starts[count + 1] == b->starts[count + 1] &&
           strncmp(a->stem, b->stem, a->starts[count + 1]) == 0)
        count++;
    return count;
}

gboolean naming_ends_with(const Name *name, const char *stem)
{
    for (guint i = 0; i < name->n_words; i++) {
        if (strcmp(name->stem + name->starts[i], stem) == 0)
            return TRUE;
    }
    return FALSE;
}

guint naming_points_to(const char *column, const char *table, const char *key)
{
    g_auto(Name) own = naming_read_column(column);
    g_auto(Name) thing = naming_read_table(table);
    g_auto(Name) keyed = naming_read_column(key);
    if (own.length == 0)
        return 0;
    if (strcmp(own.stem, thing.stem) == 0)
        return own.has_role ? 2 : 3;
    if (own.mark != NULL && naming_ends_with(&own, thing.stem))
        return 2;
    return strcmp(own.stem, keyed.stem) == 0 && (own.mark == NULL) == (keyed.mark == NULL);
}

gboolean naming_value_names(const char *value, const char *table)
{
    enum { PLAINLY = 3 };
    const char *start = value + strlen(value);
    while (start > value && strchr("\\:.", start[-1]) == NULL)
        start--;
    g_autofree char *column = g_strconcat(start, "_id", NULL);
    while (naming_points_to(column, table, "") != PLAINLY) {
        if ((table = strchr(table, '_')) == NULL)
            return FALSE;
        table++;
    }
    return TRUE;
}
