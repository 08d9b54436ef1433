/* Tells the user how a column's values were read, and why one that looks numeric is text. */
#pragma once

#include "load/plan.h"

/* `column` is the one that the profile's values go into. */
void column_notes_give(const LoadPlan *plan, const Destination *destination, const Profile *profile,
                       const Column *column);
