/* How the name of a column refers to a table, by the conventions that schemas follow. */
#pragma once

#include "schema/naming.h"
#include "schema/schema.h"

/* From the weakest to the plainest. */
typedef enum {
    REFERENCE_NONE,
    REFERENCE_OTHERS_TAIL,  /* projects.status_id for issue_statuses, beside a table of issues */
    REFERENCE_ABBREVIATION, /* fk_soc for societe, dept_id for department */
    REFERENCE_TAIL,         /* group_id for auth_group */
    REFERENCE_HEAD,         /* id_address_delivery for address */
    REFERENCE_PERSON,       /* post_author or created_by for users */
    REFERENCE_ROLE,         /* billing_customer_id for customers */
    REFERENCE_SUPERIOR,     /* parent_id or reports_to for its own table */
    REFERENCE_KEY,          /* isbn for books.isbn */
    REFERENCE_FAMILY,       /* issues.status_id for issue_statuses */
    REFERENCE_TABLE,        /* customer_id, id_customer or customer for shop_customers */
    N_REFERENCES,
} Reference;

/* A member's names, taken apart. */
typedef struct {
    const char *schema;
    Name name;
    guint n_prefix; /* how many of its first words are the schema's prefix */
    guint n_owner;  /* how many are the name of another table, as "issue" in issue_statuses */
    gboolean of_people;
    Name *columns;
    guint arity;
} TableNames;

/* An array of TableNames: the members', and then the neighbours', which have no columns. */
GArray *reference_read_names(const Schema *schema);

/* The stem of the table's name after the prefix. */
static inline const char *reference_thing(const TableNames *table)
{
    return table->name.stem + table->name.starts[table->n_prefix];
}

/* Whether a column of this type can be a key, or refer to one. */
gboolean reference_may_use(const Column *column);

/* How `column`, of `child`, names the table `parent`. */
Reference reference_to_table(const TableNames *child, const Name *column, const TableNames *parent);

/* How it names a key by that key's own name: as REFERENCE_KEY, as REFERENCE_ROLE, or not at all. */
Reference reference_to_key(const Name *column, const Name *key);

/* For a column such as owner_id, the position of one such as owner_type; or -1. */
int reference_type_beside(const TableNames *table, const Name *column);
