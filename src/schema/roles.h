/* Tells keys, categories, flags, numbers, dates and free text apart. */
#pragma once

#include "schema/schema.h"

/* The modes of a surveyed member's column: 0, with a `reason`, if no rule should look at it. */
guint roles_modes(const Schema *schema, guint member, guint column, const char **reason);
