#include "stats/spread.h"

#include <math.h>

void hst_spread_add(hst_spread *spread, double value) {
    hst_spread_merge(spread,
                     &(hst_spread){.count = 1, .least = value, .most = value, .mean = value});
}

/* Chan, Golub and LeVeque's update, which loses no digits to a large mean. */
void hst_spread_merge(hst_spread *into, const hst_spread *from) {
    if (into->count == 0 || from->count == 0) {
        *into = from->count == 0 ? *into : *from;
        return;
    }
    const double gap = from->mean - into->mean;
    const double share = (double)from->count / (double)(into->count + from->count);
    into->squares += from->squares + gap * gap * (double)into->count * share;
    into->mean += gap * share;
    into->count += from->count;
    into->least = fmin(into->least, from->least);
    into->most = fmax(into->most, from->most);
}

double hst_spread_deviation(const hst_spread *spread) {
    return spread->count > 1 ? sqrt(spread->squares / (double)(spread->count - 1)) : (double)NAN;
}
