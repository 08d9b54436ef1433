/* Turns conjunctions back into clauses. */
#pragma once

#include "table/attributes/attribute.h"

/* The room that a rule has for its conditions, in the units of a Feature's width. */
guint writer_room(const Task *task);

/* A rule, as plainly as it can be said. Conditions on one look-up share its literal. */
Clause *writer_rule(const Task *task, Codebook *book, const Conjunction *rule);

/* The rules of a scorecard. Each condition has literals of its own, and an attribute that several
 * test is written alike in all, so that the view can compute it once. */
Theory *writer_scorecard(const Task *task, Codebook *book, const Conjunction *rules, guint count);
