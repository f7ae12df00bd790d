#!/usr/bin/env bash
# The report in headless Chromium, in frames as wide as a phone and as a desk's screen.
source "$(dirname "$0")/common.sh"
awkward_run
cp -r "$root/results/reference" .
"$haystat" report reference
(($(wc -c <reference/report.html) < 1500000))
cp "$root/tests/scripts/browser.html" .
flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --allow-file-access-from-files --user-data-dir=profile)
((EUID != 0)) || flags+=(--no-sandbox)
chromium "${flags[@]}" --dump-dom "file://$scratch/browser.html" >page.html
grep 'id="verdict"' page.html
grep -q 'id="verdict">passed<' page.html
