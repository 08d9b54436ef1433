/* A chart in SVG whose two axes have the same scale, with the diagonal drawn in. */
#pragma once

#include "format/report/page.h"

typedef struct {
    const Page *page;
    double low; /* the ends of both axes */
    double high;
} Plot;

typedef struct {
    const char *name;        /* the class of the SVG element */
    const char *description; /* for those who cannot see it */
    const char *x_title;
    const char *y_title;
    gboolean of_shares; /* the ticks are percentages */
    double least;       /* the axes reach at least from here */
    double most;        /* to here */
} PlotSetup;

Plot plot_begin(const Page *page, const PlotSetup *setup);

/* Where a value lies in the SVG's own units. */
double plot_x(const Plot *plot, double value);
double plot_y(const Plot *plot, double value);

void plot_end(const Plot *plot);
