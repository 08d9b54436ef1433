/* Keeps a search's milestones, so that it can go on after a lost connection or, with --resume, a
 * crash. */
#pragma once

#include "run/learn/study.h"

typedef struct {
    Study *study;
    const Publication *publication;
    json_t **state; /* the last milestone, which outlives the connection */
    Theory *theory;
    Milestone milestone;
} Resumption;

/* Makes the study start from `*state` or the stored one, if that is of the same task and settings,
 * and report its milestones here. */
gboolean resumption_start(Resumption *resumption, Study *study, const Publication *publication,
                          json_t **state, GError **error);
void resumption_clear(Resumption *resumption);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Resumption, resumption_clear)
