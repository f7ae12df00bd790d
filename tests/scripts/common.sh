# shellcheck shell=bash disable=SC2034
# Each script here takes the haystat program as its argument, and starts in an empty folder.
set -euo pipefail
haystat=$1
root=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export HAYSTAT_CACHE=$scratch/.cache

# Writes a small run, full of awkward text, to the folder out.
awkward_run() {
    local name=$'a_b %#&{}~^\\ \'"`x` $(y) <img src=x onerror=alert(1)>'
    "$haystat" gen -n 5000 >"$name"
    cp "$root/examples/plugin.c" '<img src=x onerror=alert(1)>.c'
    cat >s.ini <<EOF
[count c <u>]
matchers = kmp

[bench b]
title = $name
matchers = naive,kmp,kmp
plugin = <img src=x onerror=alert(1)>.c
text = $name
m = 2,16,4
min-time = 1e-4

[plot p]
title = $name

[table t]
title = $name
EOF
    "$haystat" run s.ini -o out --title '<script>document.title = "ran"</script>'
}

# mock NAME: makes bin/NAME a command that runs the shell code on standard input.
mock() {
    { echo "#!$BASH" && cat; } >"bin/$1"
    chmod +x "bin/$1"
}
