#!/bin/sh
# Gets the programs that the tests run against. As root on Debian it installs them; otherwise it names what is missing.
# Given PROGRAM:PACKAGE words, it gets only those.
set -eu
PATH=$PATH:/usr/sbin:/sbin

# PROGRAM:PACKAGE, or PATH:PACKAGE for one that has no program
tools='
ssh:openssh-client
sshd:openssh-server
sudo:sudo
pkill:procps
busybox:busybox
strace:strace
mawk:mawk
gawk:gawk
original-awk:original-awk
bsdtar:libarchive-tools
setfacl:acl
dropbear:dropbear-bin
fish:fish
tcsh:tcsh
zsh:zsh
tmux:tmux
dot:graphviz
shellcheck:shellcheck
slurmctld:slurm-wlm
munged:munge
chromium:chromium
firefox-esr:firefox-esr
nvim:neovim
systemd-nspawn:systemd-container
mmdebstrap:mmdebstrap
apt-ftparchive:apt-utils
ip:iproute2
ansible-inventory:ansible-core
ansible-community:ansible
/usr/lib/python3/dist-packages/apt:python3-apt
/usr/lib/python3/dist-packages/jmespath:python3-jmespath
/usr/lib/python3/dist-packages/netaddr:python3-netaddr
rsync:rsync
rpmbuild:rpm
zip:zip
unzip:unzip
zstd:zstd
xz:xz-utils
bzip2:bzip2
git:git
curl:curl
wget:wget
psql:postgresql-client
pg_createcluster:postgresql
'

if [ $# -gt 0 ]; then
  tools=$*
else
  sh "$(dirname "$0")/install-test-nodes.sh"
fi

missing=
for tool in $tools; do
  command -v "${tool%%:*}" >/dev/null || [ -e "/${tool%%:*}" ] || missing="$missing ${tool#*:}"
done
[ -n "$missing" ] || exit 0

if [ "$(id -u)" != 0 ] || ! command -v apt-get >/dev/null; then
  echo "Some tests need these Debian packages, which are missing:$missing" >&2
  echo "To install them: sudo $0" >&2
  exit 0
fi

# The tests start their own servers, so the packages' services must not start, now or at the next boot.
policy=/usr/sbin/policy-rc.d
if [ ! -e "$policy" ]; then
  trap 'rm -f "$policy"' EXIT
  trap 'exit 1' HUP INT TERM
  printf '#!/bin/sh\nexit 101\n' >"$policy"
  chmod 755 "$policy"
fi

# gawk would take over the name `awk`. The tests that want it ask for it by its own name.
case $missing in *' gawk'*) update-alternatives --quiet --set awk "$(readlink -f /usr/bin/awk)" ;; esac

echo "Installing for the tests:$missing" >&2
export DEBIAN_FRONTEND=noninteractive
apt-get -qq update
# shellcheck disable=SC2086 # one word a package
apt-get -qq -o DPkg::Lock::Timeout=300 install -y --no-install-recommends $missing >/dev/null

for package in $missing; do
  case $package in
    openssh-server) services=ssh ;;
    slurm-wlm) services='slurmctld slurmd' ;;
    munge | postgresql) services=$package ;;
    *) services= ;;
  esac
  for service in $services; do
    systemctl disable "$service" >/dev/null 2>&1 || update-rc.d "$service" disable >/dev/null 2>&1 || true
  done
done
