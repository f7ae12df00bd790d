#!/usr/bin/env bash
# The README's two commands on a clone of the last commit, in a minimal Debian root that has this
# machine's release and package sources. Then the installed program, with the clone deleted. Needs root.
source "$(dirname "$0")/common.sh"
release=$(. /etc/os-release && echo "$VERSION_CODENAME")
# shellcheck disable=SC2016 # apt's own variable
mirror=$(apt-get indextargets --format '$(REPO_URI)' "Release: $release" | sed -n 1p)
debootstrap --variant=minbase "$release" debian "$mirror"
cp -r /etc/apt/apt.conf.d debian/etc/apt/
cp /etc/hosts /etc/resolv.conf debian/etc/
git clone --quiet "file://$root" debian/haystat
# The mounts are private, and end with the command.
unshare --mount --fork bash -ec 'mount --rbind /proc debian/proc; mount --rbind /dev debian/dev
    chroot debian env PATH=/usr/sbin:/usr/bin:/usr/local/bin bash -ec "
        cd /haystat; ./run.sh; ls results/default-*/plots/*.png; ./test.sh
        meson install -C build; cd /root; rm -r /haystat
        haystat run quick -o out; ls out/plots/*.png"'
