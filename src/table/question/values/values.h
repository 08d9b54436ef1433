/* Finds the values that are worth deriving from a table's columns (base/formula.h), and adds them
 * to the member as further columns. No label goes into that choice. */
#pragma once

#include "base/formula.h"
#include "table/question/discovery.h"

/* Makes columns of the schema's JSON documents, so that they can be named and hidden like any. */
gboolean values_open_documents(const Discovery *discovery, GError **error);

/* polymorphic.c: joins pairs such as parent_type and parent_id to each table that they name. */
gboolean values_join_polymorphic(const Discovery *discovery, GError **error);

/* Adds what is inside the member's texts, and surveys it. It leaves the modes to the caller. */
gboolean values_unpack(const Discovery *discovery, guint member, GError **error);

/* measures.c: adds weekdays, ratios and the like of the columns that have kept mode t, with their
 * modes. The member's survey lacks them. */
void values_add_measures(const Discovery *discovery, guint member);

/* The position of the `n`th stored column that a column is read from; -1 after the last. */
int values_source(const Member *member, guint column, guint n);

/* Whether --include names the column, or one that it is derived from. */
gboolean values_are_included(const Discovery *discovery, const Member *member, guint column);

/* The rest is for the files of this folder. */

/* In a sample, so many rows must share a key, a word or a value before a rule may name it. */
enum { SHARING_ROWS = 20 };

/* Appends a derived column, and returns its position. If the member has no room, it records that
 * and returns -1. */
int values_add(const Discovery *discovery, Member *member, const Formula *formula);

/* Leaves out a column whose parts say it better, unless --include names it. */
void values_supersede(const Discovery *discovery, Member *member, guint column, const char *why);

/* Whether a column is text that a rule could look into: not hidden, and no key or join column. */
gboolean values_is_open_text(const Discovery *discovery, guint member, guint column);

/* Surveys the member, unless its survey has all its columns already. */
gboolean values_survey(Member *member, Db *db, GError **error);

/* nested.c: the paths of JSON documents, and the keys of a key-value table. */
gboolean values_add_nested(const Discovery *discovery, guint member, GError **error);

/* text.c: numbers and dates that are stored as text, members of lists, and frequent parts. */
void values_add_from_text(const Discovery *discovery, guint member);
