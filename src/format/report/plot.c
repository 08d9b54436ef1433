#include "format/report/plot.h"

#include <math.h>

#include "format/report/markup.h"

enum { WIDTH = 360, HEIGHT = 300, LEFT = 66, RIGHT = 338, TOP = 14, BOTTOM = 254, MOST_STEPS = 5 };
enum { LONGEST_TICK = 7 }; /* in characters; the margins have room for no more */

double plot_x(const Plot *plot, double value)
{
    return LEFT + (RIGHT - LEFT) * (value - plot->low) / (plot->high - plot->low);
}

double plot_y(const Plot *plot, double value)
{
    return BOTTOM - (BOTTOM - TOP) * (value - plot->low) / (plot->high - plot->low);
}

/* 1, 2 or 5 times a power of ten. */
static double round_step(double range)
{
    const double least = range / MOST_STEPS;
    const double power = pow(10, floor(log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

static void add_tick(const Plot *plot, double value, const char *text)
{
    const Page *page = plot->page;
    const double x = plot_x(plot, value);
    const double y = plot_y(plot, value);
    const double size = fmin(1, (double)LONGEST_TICK / (double)g_utf8_strlen(text, -1));
    markup_add(page->out,
               "<path class='grid' d='M%d %.1fH%d M%.1f %dV%d'/><g font-size='%.0f%%'>"
               "<text x='%.1f' y='%d'>%s</text><text class='end' x='%d' y='%.1f'>%s</text></g>\n",
               LEFT, y, RIGHT, x, TOP, BOTTOM, 90 * size, x, BOTTOM + 18, text, LEFT - 7, y + 4,
               text);
}

/* Large and small amounts are counted in a power of a thousand, which keeps the ticks short. */
static int unit_exponent(double step)
{
    return step >= 1e4 || step < 1e-3 ? 3 * (int)floor(log10(step) / 3) : 0;
}

static const char *unit_words(const Page *page, int exponent)
{
    static const char *const names[] = {"", ", in thousands", ", in millions", ", in billions"};
    return exponent >= 0 && exponent / 3 < (int)G_N_ELEMENTS(names)
               ? names[exponent / 3]
               : page_text(page, ", in units of 1e%d", exponent);
}

Plot plot_begin(const Page *page, const PlotSetup *setup)
{
    const double range = setup->most - setup->least;
    const double step = round_step(range > 0 ? range : 1);
    const double first = floor(setup->least / step);
    const int n_steps = (int)fmax(ceil(setup->most / step) - first, 1);
    const Plot plot = {page, first * step, (first + n_steps) * step};
    const int exponent = setup->of_shares ? -2 : unit_exponent(step);
    const double tick = step / pow(10, exponent);
    const char *unit = setup->of_shares ? "" : unit_words(page, exponent);
    markup_add(page->out, "<svg class='plot %s' role='img' aria-label='%s' viewBox='0 0 %d %d'>\n",
               setup->name, setup->description, WIDTH, HEIGHT);
    for (int i = 0; i <= n_steps; i++)
        add_tick(&plot, (first + i) * step,
                 page_text(page, "%s%s",
                           page_decimal(page, (first + i) * tick, -(int)floor(log10(1.5 * tick))),
                           setup->of_shares ? "%" : ""));
    markup_add(page->out,
               "<path class='diagonal' d='M%d %dL%d %d'/><text x='%d' y='%d'>%s%s</text>"
               "<text transform='translate(13 %d) rotate(-90)'>%s%s</text>\n",
               LEFT, BOTTOM, RIGHT, TOP, (LEFT + RIGHT) / 2, HEIGHT - 7, setup->x_title, unit,
               (TOP + BOTTOM) / 2, setup->y_title, unit);
    return plot;
}

void plot_end(const Plot *plot)
{
    g_string_append(plot->page->out, "</svg>\n");
}
