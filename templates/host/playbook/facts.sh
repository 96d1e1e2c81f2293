# Prints what the host says of itself, for the controller to make facts of.
#
# $topics names what is wanted. Each piece follows a line with $marker and its name, and is empty if the host cannot tell.

piece() {
  printf '\n%s %s\n' "${marker:?}" "$1"
}

# files PATH...: each that can be read is a piece with its path for a name.
files() {
  for path; do
    if [ ! -f "$path" ] || [ ! -r "$path" ]; then continue; fi
    piece "$path"
    cat "$path"
  done
}

# output NAME COMMAND...
output() {
  piece "$1"
  shift
  "$@"
}

present() {
  piece present
  for path; do
    [ ! -e "$path" ] || echo "$path"
  done
}

# A share whose server is gone never answers.
patiently() {
  if command -v timeout >/dev/null; then timeout -s KILL "${seconds:?}" "$@"; else "$@"; fi
}

topic_env() {
  piece env
  awk -v marker="$marker" 'BEGIN { for (name in ENVIRON) printf "%s=%s%s", name, ENVIRON[name], marker }'
}

# It is always among the topics, and the others rely on that.
topic_platform() {
  for flag in s n r v m; do output "uname -$flag" uname "-$flag"; done
  output bits getconf LONG_BIT
  files /etc/machine-id /var/lib/dbus/machine-id
}

# The name's first address, and then the names of that address.
topic_fqdn() {
  piece 'own names'
  address=$(patiently getent ahosts "$(uname -n)" | sed -n '1s/ .*//p')
  [ -z "$address" ] || patiently getent hosts "$address"
}

topic_distribution() {
  files /etc/os-release /usr/lib/os-release /etc/debian_version /etc/redhat-release
  present /usr/lib/python3/dist-packages/distro/distro.py
  output macos sw_vers -productVersion
}

topic_managers() {
  files /proc/1/comm
  output init readlink /sbin/init
  present /run/systemd/system /sbin/openrc /etc/init.d /usr/bin/systemctl /bin/systemctl \
    /usr/bin/apt-get /usr/bin/dnf /usr/bin/yum /usr/bin/zypper /usr/bin/pacman /sbin/apk /usr/bin/emerge /usr/sbin/pkg
}

topic_user() {
  output user id -un
  output uid id -u
  output gid id -g
  piece account
  getent passwd "$(id -un)" || grep "^$(id -un):" /etc/passwd
}

topic_time() {
  output time date '+%Y %m %d %H %M %S %s %Z %z %A %w %W %N'
  piece zones
  for month in 01 07; do date -d "$(date +%Y)-$month-15" '+%z %Z'; done
}

topic_settings() {
  files /etc/resolv.conf /proc/cmdline /proc/sys/crypto/fips_enabled /etc/ssh/ssh_host_*_key.pub \
    /sys/fs/selinux/enforce /sys/fs/selinux/policyvers /etc/selinux/config
  present /sys/kernel/security/apparmor
}

topic_lsb() {
  output lsb lsb_release -a
  files /etc/lsb-release
}

topic_python() {
  piece python
  for python in /usr/bin/python3 python3 /usr/libexec/platform-python python; do
    "$python" -c 'import sys; print(" ".join(map(str, sys.version_info[:] + (sys.executable,))))' && return
  done
}

topic_local() {
  for path in "${fact_folder:?}"/*.fact; do
    [ -f "$path" ] || continue
    piece "fact ${path##*/}"
    if [ -x "$path" ]; then "$path" || output "failed ${path##*/}" :; else cat "$path"; fi
  done
}

topic_hardware() {
  files /proc/cpuinfo /proc/meminfo /proc/uptime /proc/loadavg
  output nproc env OMP_NUM_THREADS= nproc
}

topic_firmware() {
  files /sys/devices/virtual/dmi/id/[bcps]*_*
}

topic_mounts() {
  files /proc/self/mounts /proc/self/mountinfo
  output uuids lsblk --list --noheadings --paths --output NAME,UUID
  while read -r device path _; do
    case $device in /* | *:/*) ;; *) continue ;; esac
    piece "size $path"
    patiently stat -f -c '%S %b %a %c %d' "$(printf '%s\n' "$path" | sed 's/\\040/ /g')" </dev/null
  done </proc/self/mounts
}

# Asking for a route sends nothing. These addresses are set aside for examples, so only a default route leads to them.
topic_network() {
  for folder in /sys/class/net/*/; do
    for name in address mtu operstate type flags speed bonding/slaves; do files "$folder$name"; done
    [ ! -d "${folder}bridge" ] || output "${folder}brif" ls "${folder}brif"
    [ ! -e "${folder}device/driver/module" ] || output "${folder}module" readlink "${folder}device/driver/module"
  done
  output addresses ip -o addr show
  output 'route 4' ip -4 route get 203.0.113.1
  output 'route 6' ip -6 route get 2001:db8::1
}

topic_virtual() {
  topic_firmware
  files /proc/1/cgroup /run/systemd/container /proc/modules /proc/cpuinfo /proc/xen/capabilities
  piece container
  tr '\0' '\n' </proc/1/environ | sed -n 's/^container=//p'
  present /.dockerenv /proc/vz /proc/bc /proc/xen /dev/kvm
  piece roots
  stat -L -c '%d %i' / /proc/1/root/.
}

# The environment is taken before it is changed.
case " ${topics:?} " in *' env '*) topic_env ;; esac
PATH=$PATH:/usr/sbin:/sbin
export LC_ALL=C
for topic in $topics; do
  [ "$topic" = env ] || "topic_$topic" 2>/dev/null </dev/null
done
piece end
