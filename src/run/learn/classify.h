/* `learn --class`: rules for each value of a column, and one view that predicts it. */
#pragma once

#include "run/learn/study.h"

/* As study_search() and study_publish() together. */
json_t *classify_learn(Study *study, Publication *publication, GError **error);
