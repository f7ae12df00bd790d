/* The seconds that the exact cost of reads takes on uniform DNA; docs/results.md has the figures.
 */
#include "models/cost.h"
#include "base/buffer.h"
#include "os/clock.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

int main(void) {
    static const uint8_t pattern[] = "GAATTCAGCTTACGGACATCAGACTTGACCAG";
    hst_text_model *const dna = hst_text_model_new(hst_bytes_of("ACGT"), NULL, NULL);
    printf("matcher       moments, m = 32, n = 10^6   distribution, m = 8, n = 1000\n");
    for (size_t i = 0; dna != NULL && hst_matcher_at(i) != NULL; i++) {
        hst_matcher *const matcher = hst_matcher_open(hst_matcher_at(i), NULL);
        if (matcher != NULL && hst_cost_covers(matcher, HST_READS, NULL)) {
            hst_cost cost;
            hst_distribution distribution = {0};
            const double start = hst_seconds();
            const bool moments =
                hst_cost_of(&(hst_cost_model){matcher, HST_READS, HST_MODE_ALL, dna, 1000000},
                            (hst_bytes){pattern, 32}, true, &(hst_budget){1e10}, &cost, NULL);
            const double middle = hst_seconds();
            const bool whole = hst_cost_distribution(
                &(hst_cost_model){matcher, HST_READS, HST_MODE_ALL, dna, 1000},
                (hst_bytes){pattern, 8}, 1, &(hst_budget){1e10}, &distribution, NULL);
            printf("%-12s %12.3f %-8s %18.3f %s\n", hst_matcher_at(i), middle - start,
                   moments ? "s" : "refused", hst_seconds() - middle, whole ? "s" : "refused");
            free(distribution.probability);
        }
        hst_matcher_close(matcher);
    }
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("peak memory %ld MiB\n", usage.ru_maxrss / 1024);
    hst_text_model_free(dna);
    return 0;
}
