/* A *_tmpl.c file is compiled once for each instruction set, with HST_VARIANT set to its name. */
#ifndef HST_BASE_VARIANT_H
#define HST_BASE_VARIANT_H

#include "base/cpu.h"

#define VARIANT_JOIN_(name, variant) name##_##variant
#define VARIANT_JOIN(name, variant) VARIANT_JOIN_(name, variant)

/* In a template: the name that this build exports. */
#define VARIANT(name) VARIANT_JOIN(name, HST_VARIANT)

/* Elsewhere: declares all the builds of a function, and lists them by hst_isa. */
#if defined(__x86_64__)
#define DECLARE_VARIANTS(type, name)                                                               \
    extern type name##_portable, name##_sse2, name##_avx2, name##_avx512
#define LIST_VARIANTS(prefix)                                                                      \
    {                                                                                              \
        [HST_ISA_PORTABLE] = prefix##_portable, [HST_ISA_SSE2] = prefix##_sse2,                    \
        [HST_ISA_AVX2] = prefix##_avx2, [HST_ISA_AVX512] = prefix##_avx512                         \
    }
#elif defined(__aarch64__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#define DECLARE_VARIANTS(type, name) extern type name##_portable, name##_neon
#define LIST_VARIANTS(prefix)                                                                      \
    { [HST_ISA_PORTABLE] = prefix##_portable, [HST_ISA_NEON] = prefix##_neon }
#else
#define DECLARE_VARIANTS(type, name) extern type name##_portable
#define LIST_VARIANTS(prefix)                                                                      \
    { [HST_ISA_PORTABLE] = prefix##_portable }
#endif

#if defined(__AVX512BW__)
#define VECTOR_BYTES 64
#elif defined(__AVX2__)
#define VECTOR_BYTES 32
#else
#define VECTOR_BYTES 16
#endif

#endif
