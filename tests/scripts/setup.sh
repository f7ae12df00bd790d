#!/usr/bin/env bash
# What run.sh does to a machine. The machine is a folder of mocks, which is all that is on the PATH.
source "$(dirname "$0")/common.sh"

# machine USER_ID ABSENT_PACKAGE...: has every other package, but no commands beyond the basic ones.
# shellcheck disable=SC2016 # the mocks expand their own arguments
machine() {
    rm -rf bin copy
    mkdir -p bin copy/scripts copy/build
    cp "$root/run.sh" copy
    cp "$root/scripts/setup.sh" copy/scripts
    ln -s "$(type -P true)" copy/build/haystat
    ln -s "$BASH" "$(type -P cat)" "$(type -P dirname)" "$(type -P env)" bin
    mock id <<<"echo $1"
    mock uname <<<'echo x86_64'
    mock dpkg-query <<<"[[ ' ${*:2} ' != *\" \$4 \"* ]] && echo install ok installed"
    mock apt-get <<<'echo "apt-get $*" >>"$LOG"'
    mock sudo <<<'echo "sudo $*" >>"$LOG"; exit 1'
    mock meson <<<:
    mock ninja <<<'echo built >>"$LOG"'
}

# scenario NAME STATUS: runs run.sh, which must end with that status.
scenario() {
    local status=0
    echo "$1"
    : >log
    LOG=$PWD/log PATH=$PWD/bin copy/run.sh </dev/null 2>said || status=$?
    cat log said
    ((status == $2))
}

lacks() {
    ! grep -q "$@"
}

machine 0 gnuplot-nox
mock gnuplot <<<:
scenario "another gnuplot is left alone" 0
lacks apt-get log

machine 0 libgsl-dev gnuplot-nox
scenario "only what is missing is installed, and never in place of something else" 0
grep -q 'install .*--no-remove --no-install-recommends libgsl-dev$' log
grep -q 'install .*--no-remove --no-install-recommends gnuplot-nox$' log
[[ $(grep -c ' install ' log) == 2 ]]

machine 0 gnuplot-nox libhyperscan-dev
mock apt-get <<<'echo "E: Packages need to be removed but remove is disabled."; exit 100'
scenario "plots and peers that cannot be installed do not block a run" 0
grep -q 'without gnuplot-nox' said
grep -q 'without libhyperscan-dev' said
grep -q built log

machine 1000 libgsl-dev libcsv-dev
scenario "a user without root gets the list, and sudo is asked to run nothing" 2
grep -q '^ *libcsv-dev libgsl-dev$' said
lacks -v '^sudo -n -l ' log

machine 1000 libgsl-dev
# shellcheck disable=SC2016
mock sudo <<<'echo "sudo $*" >>"$LOG"; [[ $1 == -n && $3 == apt-get ]]'
scenario "a user whose sudo allows only apt-get itself gets no refused command" 2
lacks -v '^sudo -n -l ' log

machine 1000 libgsl-dev meson gnuplot-nox
mock pkg-config <<<:
rm bin/sudo
scenario "a user's own copies will do" 0
[[ $(<log) == built ]]

machine 1000 libgsl-dev
# shellcheck disable=SC2016
mock sudo <<<'[[ $1 == -n ]] || "$@"'
scenario "a user with sudo gets the packages" 0
grep -q 'install .* libgsl-dev$' log

machine 0 libhyperscan-dev libvectorscan-dev
mock uname <<<'echo aarch64'
scenario "arm64 gets Vectorscan" 0
grep -q 'install .* libvectorscan-dev$' log
lacks hyperscan log

machine 0 libgsl-dev
rm bin/apt-get
scenario "a system without apt gets the list" 2
grep -q libgsl-dev said
