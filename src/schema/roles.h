/* Tells keys, categories, flags, numbers, dates and free text apart. */
#pragma once

#include "schema/schema.h"

/* The modes of a surveyed member's column: 0, with a `reason`, if no rule should look at it. */
guint roles_modes(const Schema *schema, guint member, guint column, const char **reason);

/* Whether a column of text has so few and such short values that a rule may name any of them. */
gboolean roles_is_category(const Schema *schema, guint member, guint column);

/* Whether its name, and its table's, suggest that a value belongs to one person. */
gboolean roles_is_personal(const Member *member, const Column *column);
