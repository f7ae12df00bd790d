#!/usr/bin/env bash
# Runs the ```sh blocks of the README and each page under docs/, a line at a time. Only compare, whose timings
# may drift, may have a negative finding.
source "$(dirname "$0")/common.sh"
PATH=$(dirname "$haystat"):$PATH
ln -s "$(dirname "$haystat")" build
ln -s "$root/examples" examples
for page in "$root"/README.md "$root"/docs/*.md; do
    while IFS= read -r line; do
        echo "$page: $line"
        bash -o pipefail -c "$line" </dev/null >/dev/null ||
            [[ $? == 1 && $line == *"haystat compare"* ]]
    done < <(awk '/^```/ { inside = $0 == "```sh"; next } inside' "$page")
done
