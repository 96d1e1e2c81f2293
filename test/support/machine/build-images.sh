#!/bin/sh
# Builds the file systems that the tests' machines boot from, unless they are there already, and prints their folder.
# It takes a few minutes, and does nothing but as root on Debian.
#
#   systemd   Debian with systemd, sshd, sudo, cron and apt, and no Python
#   openrc    the same with OpenRC and dnf, and without apt
#   busybox   BusyBox and nothing else
#   debs      the only repository that apt knows
set -eu
PATH=$PATH:/usr/sbin:/sbin
export DEBIAN_FRONTEND=noninteractive LC_ALL=C
umask 022

installed=systemd,systemd-sysv,dbus,openssh-server,sudo,cron,curl,procps,iproute2,apt-utils,gpg,gpg-agent
offered='nginx postgresql memcached jq tree git unzip busybox apache2 python3-pip python3-venv python3-passlib'
for_openrc='openrc dnf rpm createrepo-c'

[ "$(id -u)" = 0 ] && [ -e /etc/debian_version ] || exit 0

# A change to this script makes new images.
images=/var/cache/scc-test-machines/$(sha256sum <"$0" | cut -c1-12)

build_systemd() {
  root=$images/systemd
  sources=/etc/apt/sources.list.d/debian.sources
  [ -e $sources ] || sources=/etc/apt/sources.list
  codename=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
  mkdir -p "$images/debs"
  # The hook runs while the new system's apt still knows Debian's servers.
  mmdebstrap --quiet --variant=apt --include=$installed \
    --dpkgopt='path-exclude=/usr/share/man/*' --dpkgopt='path-exclude=/usr/share/locale/*' \
    --customize-hook="APT_CONFIG=\$MMDEBSTRAP_APT_CONFIG apt-get -qq install --download-only $offered $for_openrc" \
    --customize-hook="mv \"\$1\"/var/cache/apt/archives/*.deb '$images/debs'" \
    "$codename" "$root" $sources
  (cd "$images/debs" && apt-ftparchive packages . >Packages)

  rm -f "$root"/etc/apt/sources.list.d/* "$root/etc/resolv.conf"
  echo 'deb [trusted=yes] file:/var/local/debs ./' >"$root/etc/apt/sources.list"
  cp -al "$images/debs" "$root/var/local/debs"
  chroot "$root" apt-get -qq update 2>/dev/null

  echo box >"$root/etc/hostname"
  printf '127.0.0.1 localhost box\n::1 localhost\n' >"$root/etc/hosts"
  # Their timers would change the machine while a test compares it.
  chroot "$root" systemctl --quiet mask apt-daily.timer apt-daily-upgrade.timer dpkg-db-backup.timer console-getty.service
  chroot "$root" systemd-machine-id-setup 2>/dev/null
}

add_login() {
  root=$images/systemd
  ssh-keygen -q -t ed25519 -N '' -C tests -f "$images/key"
  chroot "$root" useradd --create-home --shell /bin/sh admin
  install -D -m 644 "$images/key.pub" "$root/home/admin/.ssh/authorized_keys"
  chroot "$root" chown -R admin: /home/admin
  echo 'admin ALL=(ALL) NOPASSWD: ALL' >"$root/etc/sudoers.d/admin"
  # The default key exchange takes most of a login's time.
  echo 'KexAlgorithms curve25519-sha256' >"$root/etc/ssh/sshd_config.d/quick.conf"
  printf '127.0.0.* %s\n' "$(cut -d' ' -f1,2 "$root/etc/ssh/ssh_host_ed25519_key.pub")" >"$images/known_hosts"
}

build_openrc() {
  root=$images/openrc
  cp -a "$images/systemd" "$root"
  # shellcheck disable=SC2086 # one word a package
  chroot "$root" apt-get -qq install -y --no-install-recommends $for_openrc >/dev/null 2>&1
  rm -rf "$root"/usr/bin/apt-get "$root"/var/local/debs "$root"/etc/runlevels/*/*
  mkdir -p "$root/etc/yum.repos.d"
  # dnf would ask the package that owns the release, and rpm knows none here.
  mkdir -p "$root/etc/dnf/vars"
  echo 1 >"$root/etc/dnf/vars/releasever"
}

build_busybox() {
  root=$images/busybox
  for folder in bin etc home mnt proc root run srv tmp usr/local/bin var/spool/cron/crontabs; do
    mkdir -p "$root/$folder"
  done
  chmod 1777 "$root/tmp"
  busybox=$(command -v busybox)
  cp "$busybox" "$root/bin/busybox"
  for library in $(ldd "$busybox" | grep -o '/[^ ]*'); do
    install -D "$library" "$root$library"
  done
  chroot "$root" /bin/busybox --install -s /bin
  echo 'ID=busybox' >"$root/etc/os-release"
  echo 'root:x:0:0:root:/root:/bin/sh' >"$root/etc/passwd"
  printf 'root:x:0:\nadm:x:4:\nusers:x:100:\nnogroup:x:65534:\n' >"$root/etc/group"
  (umask 077 && echo 'root:*:19000:0:99999:7:::' >"$root/etc/shadow")
  : >"$root/etc/fstab"
}

mkdir -p "${images%/*}"
exec 9>"${images%/*}/lock"
flock 9
if [ ! -e "$images/ready" ]; then
  echo "Building the tests' machines in $images" >&2
  rm -rf --one-file-system "$images"
  mkdir "$images"
  for part in build_systemd add_login build_openrc build_busybox; do
    $part >&2
  done
  touch "$images/ready"
fi
echo "$images"
