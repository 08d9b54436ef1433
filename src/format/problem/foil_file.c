#include "format/problem/foil_file.h"

#include <string.h>

#include "base/number.h"

typedef struct {
    Source *source;
    FoilFile *file;
    GHashTable *types;     /* by name */
    GHashTable *relations; /* by name */
    char *line;            /* the current one, stripped; NULL at the end of the file */
} Parser;

static void type_free(void *data)
{
    g_autofree FoilType *type = data;
    g_ptr_array_unref(type->values);
    g_hash_table_unref(type->declared);
    g_hash_table_unref(type->used);
    g_ptr_array_unref(type->constants);
}

static void foil_relation_free(void *data)
{
    g_autofree FoilRelation *relation = data;
    g_ptr_array_unref(relation->types);
    g_strfreev(relation->keys);
    for (Role role = ROLE_POSITIVE; role < N_EXAMPLE_ROLES; role++) {
        g_array_unref(relation->tuples[role]);
        g_array_unref(relation->tests[role]);
    }
}

void foil_file_free(FoilFile *file)
{
    if (file == NULL)
        return;
    g_ptr_array_unref(file->types);
    g_ptr_array_unref(file->relations);
    g_free(file);
}

Cell foil_type_cell(const FoilType *type, const char *value)
{
    return (Cell){value, type->has_words};
}

static Place here(const Parser *parser)
{
    return source_place(parser->source);
}

/* Moves to the next line that is not empty. */
static gboolean advance(Parser *parser, GError **error)
{
    GString *line = NULL;
    do {
        if (!source_next(parser->source, &line, error))
            return FALSE;
        if (line != NULL)
            source_make_plain(line);
        parser->line = line != NULL ? g_strstrip(line->str) : NULL;
    } while (parser->line != NULL && *parser->line == '\0');
    return TRUE;
}

/* Advances within something that a full stop must end, and that began at `start`. */
static gboolean advance_within(Parser *parser, const char *name, Place start, GError **error)
{
    if (!advance(parser, error))
        return FALSE;
    if (parser->line == NULL)
        fail_at(error, start, "the file ends before the full stop that closes %s", name);
    return parser->line != NULL;
}

/* Reads up to one of `delimiters` that no backslash escapes, and leaves `*at` there. */
static const char *read_name(const char **at, const char *delimiters)
{
    g_autoptr(GString) name = g_string_new(NULL);
    for (; strchr(delimiters, **at) == NULL; (*at)++) {
        *at += **at == '\\' && (*at)[1] != '\0';
        g_string_append_c(name, **at);
    }
    return g_intern_string(g_strstrip(name->str));
}

static void declare(FoilType *type, const char *spelled)
{
    const gboolean is_constant = spelled[0] == '*' && spelled[1] != '\0';
    char *value = (char *)g_intern_string(spelled + is_constant);
    g_autofree char *number = number_canonical(value);
    if (!g_hash_table_add(type->declared, value))
        return;
    /* 1 and 01 are two values to FOIL. */
    type->has_words |= g_strcmp0(number, value) != 0;
    g_ptr_array_add(type->values, value);
    if (is_constant)
        g_ptr_array_add(type->constants, value);
}

static gboolean read_values(Parser *parser, FoilType *type, const char *at, GError **error)
{
    for (;;) {
        const char *value = read_name(&at, ",.(");
        if (*at == '(')
            return fail_at(error, here(parser), "the values of %s must end in a full stop",
                           type->name);
        if (*value != '\0')
            declare(type, value);
        if (*at == '.')
            return at[1] == '\0' ||
                   fail_at(error, here(parser), "a full stop ends the type; in a value, write \\.");
        if (*at++ != '\0')
            continue;
        if (!advance_within(parser, type->name, type->place, error))
            return FALSE;
        at = parser->line;
    }
}

/* The order of a type is not kept, as the learner finds that of a recursion from the data. */
static gboolean read_type(Parser *parser, GError **error)
{
    const char *at = parser->line + (strchr("*#", *parser->line) != NULL);
    FoilType *type = g_new(FoilType, 1);
    *type = (FoilType){.name = read_name(&at, ":"),
                       .place = here(parser),
                       .values = g_ptr_array_new(),
                       .declared = g_hash_table_new(NULL, NULL),
                       .used = g_hash_table_new(NULL, NULL),
                       .constants = g_ptr_array_new()};
    g_ptr_array_add(parser->file->types, type);
    if (*at != ':' || *type->name == '\0')
        return fail_at(error, type->place, "expected a type, as in 'Colour: red, green.'");
    if (!g_hash_table_insert(parser->types, (char *)type->name, type))
        return fail_at(error, type->place, "the type %s is declared twice", type->name);
    type->continuous = g_regex_match_simple("^:\\s*continuous\\s*\\.$", at, 0, 0);
    return type->continuous || read_values(parser, type, at + 1, error);
}

/* FOIL reads numbers with atof(), so they may be padded with zeros or start with a point. */
static const char *plain_number(const char *text)
{
    if (!g_regex_match_simple("^[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?$", text,
                              G_REGEX_RAW, 0))
        return NULL;
    const char *digits = text + strspn(text, "-+");
    digits += strspn(digits, "0");
    g_autoptr(GString) plain = g_string_new(*text == '-' ? "-" : "");
    g_string_append(plain, g_ascii_isdigit(*digits) ? "" : "0");
    for (; *digits != '\0'; digits++) {
        if (*digits != '.' || g_ascii_isdigit(digits[1]))
            g_string_append_c(plain, *digits);
    }
    return g_intern_string(plain->str);
}

static gboolean add_value(const Parser *parser, const FoilType *type, const char *value,
                          GArray *cells, GError **error)
{
    Cell cell = foil_type_cell(type, type->continuous ? plain_number(value) : value);
    if (g_str_equal(value, "?"))
        cell.text = NULL;
    else if (g_str_equal(value, "^"))
        return fail_at(error, here(parser),
                       "'^', a value outside the closed world, has no meaning in SQL");
    else if (type->continuous ? cell.text == NULL : !g_hash_table_contains(type->declared, value))
        return fail_at(error, here(parser), "'%s' is no value of the type %s", value, type->name);
    g_array_append_val(cells, cell);
    return TRUE;
}

static gboolean read_tuple(const Parser *parser, const FoilRelation *relation, GArray *cells,
                           GError **error)
{
    const char *at = parser->line;
    for (guint i = 0; i < relation->types->len; i++) {
        const char *value = read_name(&at, ",");
        if ((*at == '\0') != (i + 1 == relation->types->len))
            return fail_at(error, here(parser), "expected a tuple of %u value%s for %s, or '.'",
                           relation->types->len, plural(relation->types->len), relation->name);
        FoilType *type = relation->types->pdata[i];
        if (!add_value(parser, type, value, cells, error))
            return FALSE;
        if (cells == relation->tuples[ROLE_POSITIVE])
            g_hash_table_add(type->used, (char *)value);
        at++;
    }
    return TRUE;
}

static gboolean read_keys(FoilRelation *relation, const char *text, GError **error)
{
    const guint arity = relation->types->len;
    g_autofree char *any = g_strnfill(arity, '-');
    relation->keys = g_strsplit(*text != '\0' ? text : any, "/", 0);
    for (char **key = relation->keys; *key != NULL; key++) {
        if (strlen(g_strstrip(*key)) != arity || strspn(*key, "#-") != arity)
            return fail_at(error, relation->place,
                           "a key has '#' or '-' for each of the %u arguments, and this is '%s'",
                           arity, *key);
    }
    return TRUE;
}

/* `at` is on the bracket of "name(type, type) key/key". */
static gboolean read_header(const Parser *parser, FoilRelation *relation, const char *at,
                            GError **error)
{
    while (*at == '(' || *at == ',') {
        at++;
        const char *name = read_name(&at, ",)");
        if (!g_hash_table_contains(parser->types, name))
            return fail_at(error, relation->place, "the type '%s' is not declared", name);
        g_ptr_array_add(relation->types, g_hash_table_lookup(parser->types, name));
    }
    if (*at != ')' || relation->types->len > ARITY_LIMIT)
        return fail_at(error, relation->place, "expected ')' after at most %d types", ARITY_LIMIT);
    return read_keys(relation, at + 1, error);
}

static gboolean read_relation(Parser *parser, GError **error)
{
    const char *at = parser->line + (*parser->line == '*');
    FoilRelation *relation = g_new(FoilRelation, 1);
    *relation = (FoilRelation){.name = read_name(&at, "("),
                               .place = here(parser),
                               .is_target = *parser->line != '*',
                               .types = g_ptr_array_new()};
    for (Role role = ROLE_POSITIVE; role < N_EXAMPLE_ROLES; role++) {
        relation->tuples[role] = g_array_new(FALSE, FALSE, sizeof(Cell));
        relation->tests[role] = g_array_new(FALSE, FALSE, sizeof(Cell));
    }
    g_ptr_array_add(parser->file->relations, relation);
    if (*relation->name == '\0' ||
        !g_hash_table_insert(parser->relations, (char *)relation->name, relation))
        return fail_at(error, relation->place, "a relation needs a name of its own");
    if (!read_header(parser, relation, at, error))
        return FALSE;
    for (Role role = ROLE_POSITIVE;
         advance_within(parser, relation->name, relation->place, error);) {
        if (g_str_equal(parser->line, "."))
            return TRUE;
        if (g_str_equal(parser->line, ";"))
            role = ROLE_NEGATIVE;
        else if (!read_tuple(parser, relation, relation->tuples[role], error))
            return FALSE;
    }
    return FALSE;
}

static gboolean read_tests(Parser *parser, const FoilRelation *relation, GError **error)
{
    for (const Place start = here(parser); advance_within(parser, relation->name, start, error);) {
        if (g_str_equal(parser->line, "."))
            return TRUE;
        char *colon = strrchr(parser->line, ':');
        const char *sign = colon != NULL ? g_strchug(colon + 1) : "";
        if (colon == NULL || (!g_str_equal(sign, "+") && !g_str_equal(sign, "-")))
            return fail_at(error, here(parser), "a test case must end in ': +' or ': -'");
        *colon = '\0';
        if (!read_tuple(parser, relation,
                        relation->tests[*sign == '+' ? ROLE_POSITIVE : ROLE_NEGATIVE], error))
            return FALSE;
    }
    return FALSE;
}

/* The first line of a part shows what it is, so the empty lines between sections do not matter. */
static gboolean read_part(Parser *parser, GError **error)
{
    const char *at = parser->line;
    const FoilRelation *tested = g_hash_table_lookup(parser->relations, read_name(&at, ":("));
    if (*at == '(')
        return read_relation(parser, error);
    if (*at == ':' || parser->file->relations->len == 0)
        return read_type(parser, error);
    if (tested == NULL)
        return fail_at(error, here(parser),
                       "expected a relation's header, or the name of one before its test cases");
    return read_tests(parser, tested, error);
}

FoilFile *foil_file_read(Source *source, GError **error)
{
    g_autoptr(FoilFile) file = g_new(FoilFile, 1);
    *file = (FoilFile){g_ptr_array_new_with_free_func(type_free),
                       g_ptr_array_new_with_free_func(foil_relation_free)};
    g_autoptr(GHashTable) types = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) relations = g_hash_table_new(NULL, NULL);
    Parser parser = {source, file, types, relations, NULL};
    while (advance(&parser, error)) {
        if (parser.line == NULL)
            return g_steal_pointer(&file);
        if (!read_part(&parser, error))
            break;
    }
    return NULL;
}
