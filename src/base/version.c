#include "haystat.h"

const char *hst_version(void) {
    return HST_VERSION;
}
