#!/usr/bin/env bash
# Installs into a scratch folder, and uses the program and the library from there.
source "$(dirname "$0")/common.sh"
meson install -C "$(dirname "$haystat")" --no-rebuild --destdir "$scratch/to"
prefix=$(dirname "$(dirname "$(find "$scratch/to" -path '*/bin/haystat')")")
library=$(find "$prefix" -name libhaystat.so)
"$prefix/bin/haystat" run quick -o out
test -s out/report.html
test -s "$prefix/share/man/man1/haystat.1"
bash -n "$prefix/share/bash-completion/completions/haystat"
test -z "$(nm -D --defined-only "$library" | grep -v ' hst_')"
read -ra flags < <(PKG_CONFIG_SYSROOT_DIR=$scratch/to PKG_CONFIG_PATH=$(dirname "$library")/pkgconfig \
    pkg-config --cflags --libs haystat)
for language in c c++; do
    cc -x "$language" "$root/examples/find.c" "${flags[@]}" -o example
    [[ $(LD_LIBRARY_PATH=$(dirname "$library") ./example) == *'match at 7'*'13 comparisons' ]]
done
