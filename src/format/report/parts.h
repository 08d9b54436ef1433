/* The sections of a report's page, in their order. */
#pragma once

#include "format/report/page.h"

/* The question, the rules in short, and how well they held, in a few sentences. */
void answer_add(const Page *page);

/* The held-out figures beside what no rules would give, and how the rows were held out. */
void held_out_add(const Page *page);

/* The gains curve and the calibration plot, or why there are none. */
void predictions_add(const Page *page);

/* Each rule with its lift, how its conditions narrow the rows, and its sample; then the helpers. */
void rule_cards_add(const Page *page);

/* The scorecard, if there is one. */
void points_add(const Page *page);

/* The sentence of the gains curve, or NULL if there is no curve. */
const char *predictions_gains_sentence(const Page *page);
