/* `auto`'s loops have one build more than other templates: AVX-512 with VBMI. */
#ifndef HST_MATCHERS_AUTO_KERNEL_H
#define HST_MATCHERS_AUTO_KERNEL_H

#include "base/variant.h"

/* Like DECLARE_VARIANTS; and the build of a function that suits this CPU, under its cap. */
#if defined(__x86_64__)
#define DECLARE_KERNELS(type, name)                                                                \
    DECLARE_VARIANTS(type, name);                                                                  \
    extern type name##_vbmi
#define BEST_KERNEL(type, name) (hst_isa_has_vbmi() ? name##_vbmi : BEST_VARIANT(type, name))
#else
#define DECLARE_KERNELS DECLARE_VARIANTS
#define BEST_KERNEL BEST_VARIANT
#endif

// NOLINTNEXTLINE(bugprone-macro-parentheses): a type cannot stand in them
#define BEST_VARIANT(type, name) ((type *const[HST_ISA_COUNT])LIST_VARIANTS(name))[hst_isa_best()]

#endif
