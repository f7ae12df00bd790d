#!/usr/bin/env bash
# The report in headless Chromium, in a frame as narrow as a phone.
source "$(dirname "$0")/common.sh"
awkward_run
cp "$root/tests/scripts/browser.html" .
flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --allow-file-access-from-files --user-data-dir=profile)
((EUID != 0)) || flags+=(--no-sandbox)
chromium "${flags[@]}" --dump-dom "file://$scratch/browser.html" >page.html
grep 'id="verdict"' page.html
grep -q 'id="verdict">passed<' page.html
