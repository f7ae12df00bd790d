#!/usr/bin/env bash
# The library, built for AArch64 and run under qemu-user.
source "$(dirname "$0")/common.sh"
meson setup arm "$root" --cross-file "$root/tests/qemu/aarch64.ini" -Dprogram=disabled -Dwerror=true
ninja -C arm
aarch64-linux-gnu-gcc -O2 -static -D_GNU_SOURCE -I"$root" -I"$root/src" "$root/tests/qemu/neon.c" \
    "$root"/tests/support/brute_{force,sets}.c arm/src/libhaystat.a -lm -o neon
qemu-aarch64 ./neon
