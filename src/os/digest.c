#include "os/digest.h"

#include <sha2.h>

hst_digest hst_sha256(hst_bytes data) {
    hst_digest digest;
    SHA256Data(data.data, data.size, digest.hex);
    return digest;
}
