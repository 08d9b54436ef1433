/* Spots facts that load well enough, but were probably not meant as data. */
#pragma once

#include "format/data/data_file.h"

/* Warns if the Prolog fact has a variable, or is a part of another learner's problem. Returns
 * whether it did. */
gboolean doubts_raise(const Record *record, const Notes *notes);
