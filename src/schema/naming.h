/* What the name of a column or a table suggests. */
#pragma once

#include <glib.h>

/* Whether one of the name's words is among `words`, which are in lower case between spaces. A name
 * breaks into words at anything but a letter, and where a capital follows a small letter. */
gboolean naming_has_word(const char *name, const char *words);

/* The same, but a word may also be run together with others, as in timemodified. */
gboolean naming_has_part(const char *name, const char *words);

/* Whether `text` has the name as a whole word, in any letter case. Both must be UTF-8. */
gboolean naming_occurs(const char *name, const char *text);

/* Whether it is named like an identifier: id, customer_id, OrderNo, zip. */
gboolean naming_is_id(const char *name);

/* A name taken apart, so that many can be compared quickly. */
typedef struct {
    char *stem;    /* its words in the singular, run together, without the mark */
    gsize length;  /* of the stem */
    gsize *starts; /* where each word starts in the stem, and then where the last ends */
    guint n_words;
    const char *digits; /* all that it has, interned */
    const char *number; /* only for a table: those that it ends with, interned */

    /* Only a column has these. */
    const char *mark;     /* the word that says "identifier", such as id or no; interned, or NULL */
    gboolean mark_leads;  /* id_address, fk_user: a role may follow the table's name */
    gboolean has_role;    /* one that is not in the stem: atom1_id, user_id_from */
    gboolean is_quantity; /* a count or a flag: orders, num_items, is_manager */
    gboolean names_person;   /* author, owner_id */
    gboolean names_agent;    /* one who did something: created_by */
    gboolean names_superior; /* another row of its table: parent_id, reports_to */
} Name;

Name naming_read_table(const char *table);
Name naming_read_column(const char *column);
void naming_clear(Name *name);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Name, naming_clear)

/* The number of words with which both begin. */
guint naming_shared_words(const Name *a, const Name *b);

/* Whether `stem` is that of the name's last words, or of all. */
gboolean naming_ends_with(const Name *name, const char *stem);

/* How plainly `column` names the key of `table`:
 *
 *     3  with the table's name alone: customer_id or customer, for customers
 *     2  with a role as well: billing_customer_id, atom1_id
 *     1  by having the key's own name, which says more than "id"
 *     0  not at all */
guint naming_points_to(const char *column, const char *table, const char *key);

/* Whether a value such as 'Issue', 'Accounts' or 'App\Models\BlogPost' names the table, which may
 * have a prefix. */
gboolean naming_value_names(const char *value, const char *table);
