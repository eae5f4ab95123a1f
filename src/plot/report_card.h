/* One label's part of the report: its verdict, with the plots and figures behind it. */
#ifndef POOL_PLOT_REPORT_CARD_H
#define POOL_PLOT_REPORT_CARD_H

#include "plot/ranking.h"

/* `position` counts from 0. */
extern void report_add_card(ByteBuffer *out, const Entrant *entrant, int position);

/* These are for the ranking too, and return HTML. */
extern const char *label_html(const Entrant *entrant);
extern const char *brier_text(const Entrant *entrant, double part);

#endif
