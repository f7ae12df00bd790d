#!/usr/bin/env bash
# Runs the ```sh blocks of each page under docs/. A negative finding, status 1, is no failure.
source "$(dirname "$0")/common.sh"
PATH=$(dirname "$haystat"):$PATH
for page in "$root"/docs/*.md; do
    while IFS= read -r line; do
        echo "$page: $line"
        bash -o pipefail -c "$line" </dev/null >/dev/null || (($? == 1))
    done < <(awk '/^```/ { inside = $0 == "```sh"; next } inside' "$page")
done
