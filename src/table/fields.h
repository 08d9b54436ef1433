/* Decides which values the rows of a path have. */
#pragma once

#include "table/path.h"

/* Sets the fields of a path that has its hops and its literals. */
void fields_find(Path *path);
