/* Checksums. */
#ifndef HST_OS_DIGEST_H
#define HST_OS_DIGEST_H

#include "haystat.h"

typedef struct hst_digest {
    char hex[65];
} hst_digest;

/* SHA-256, as sha256sum prints it. */
hst_digest hst_sha256(hst_bytes data);

#endif
