#!/usr/bin/env bash
# Usage: debian.sh HAYSTAT [RELEASE [STEP...]]
# A clone of the last commit in minimal roots of Debian 12 and 13, made from this machine's package
# sources. Needs root. The steps are:
#     run        ./run.sh, which must install all that it needs
#     tests      ./test.sh
#     package    dpkg-buildpackage, in a root that has only the declared build dependencies
#     install    those packages in a bare root: the default study, and a program on the library
# DEBIAN_ROOTS names a folder in which the roots are kept, so that steps can be run one at a time.
source "$(dirname "$0")/common.sh"
releases=(bookworm trixie)
steps=(run tests package install)
(($# < 2)) || releases=("$2")
(($# < 3)) || steps=("${@:3}")
cd "${DEBIAN_ROOTS:-.}"

# prepare NAME: makes the root RELEASE.NAME, unless it is there.
prepare() {
    local own mirror
    if [[ ! -d $release.base ]]; then
        own=$(. /etc/os-release && echo "$VERSION_CODENAME")
        # shellcheck disable=SC2016 # apt's own variable
        mirror=$(apt-get indextargets --format '$(REPO_URI)' "Release: $own" | sed -n 1p)
        debootstrap --variant=minbase "$release" "$release.new" "$mirror"
        mv "$release.new" "$release.base"
    fi
    if [[ ! -d $release.$1 ]]; then
        cp -a "$release.base" "$release.$1"
        cp -r /etc/apt/apt.conf.d "$release.$1/etc/apt/"
        cp /etc/hosts /etc/resolv.conf "$release.$1/etc/"
    fi
}

# prepare_with_sources NAME: the same, with the last commit in /src/haystat.
prepare_with_sources() {
    local clone=$release.$1/src/haystat
    prepare "$1"
    [[ -d $clone ]] || git init --quiet "$clone"
    git -C "$clone" fetch --quiet "file://$root" HEAD
    git -C "$clone" reset --quiet --hard FETCH_HEAD
}

# inside NAME COMMANDS. The mounts are private, and end with the commands.
inside() {
    # shellcheck disable=SC2016
    unshare --mount --fork bash -ec 'mount --rbind /proc "$1/proc"; mount --rbind /dev "$1/dev"
        chroot "$1" env -u CC -u CXX PATH=/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive \
            bash -ec "$2"' - "$release.$1" "$2"
}

apt='apt-get -qq -y --no-install-recommends'
for release in "${releases[@]}"; do
    for step in "${steps[@]}"; do
        echo "$release: $step"
        case $step in
        run)
            prepare_with_sources clone
            inside clone 'cd /src/haystat; ./run.sh; ls results/default-*/plots/*.png'
            ;;
        tests)
            prepare_with_sources clone
            inside clone 'cd /src/haystat; ./test.sh'
            ;;
        package)
            prepare_with_sources build
            inside build "cd /src/haystat; $apt update; $apt build-dep ./
                dpkg-buildpackage --build=binary --no-sign"
            ;;
        install)
            prepare bare
            cp "$release".build/src/*.deb "$release.bare/root"
            inside bare "cd /root; rm -rf out ./*-dbgsym_*; $apt update; $apt install ./*.deb
                haystat run -o out; ls out/report.html out/plots/*.png
                $apt install gcc libc6-dev pkg-config; cd /usr/share/doc/libhaystat-dev/examples
                cc find.c \$(pkg-config --cflags --libs haystat) -o /root/find; /root/find
                haystat verify --plugin plugin.c"
            ;;
        *) echo "There is no step '$step'." >&2 && exit 2 ;;
        esac
    done
done
