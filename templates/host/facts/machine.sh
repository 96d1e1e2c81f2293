# The system and its hardware.

# A subshell, since os-release is shell code that sets variables.
fact_os() (
  ID='' ID_LIKE='' VERSION_ID='' VERSION_CODENAME=''
  # shellcheck disable=SC1091 # they are the host's
  if [ -r /etc/os-release ]; then
    . /etc/os-release
  elif [ -r /usr/lib/os-release ]; then
    . /usr/lib/os-release
  elif has_program sw_vers; then
    ID=macos VERSION_ID=$(sw_vers -productVersion)
  else
    VERSION_ID=$(uname -r)
  fi
  [ -n "$ID" ] || ID=$(uname -s | tr '[:upper:]' '[:lower:]')
  echo 'os one'
  row id "s$ID" family "s$(family_of "$ID $ID_LIKE")" version "s$VERSION_ID" codename "s$VERSION_CODENAME"
)

# family_of 'ID LIKE...': the nearest relative decides.
family_of() {
  for relative in $1; do
    case $relative in
      debian | ubuntu) echo debian ;;
      rhel | fedora | centos) echo redhat ;;
      suse | opensuse* | sles) echo suse ;;
      alpine | arch) echo "$relative" ;;
      *) continue ;;
    esac
    return
  done
  echo "${1%% *}"
}

fact_arch() {
  one_value arch s "$(uname -m)"
}

fact_kernel() {
  one_value kernel s "$(uname -r)"
}

# nproc would count fewer under OMP_NUM_THREADS.
fact_cpus() {
  one_value cpus n "$(getconf _NPROCESSORS_ONLN 2>/dev/null || grep -c '^processor' /proc/cpuinfo 2>/dev/null)"
}

fact_memory_mb() {
  if [ -r /proc/meminfo ]; then
    read -r _ kilobytes _ </proc/meminfo && one_value memory_mb n $((kilobytes / 1024))
  elif bytes=$(sysctl -n hw.memsize 2>/dev/null || sysctl -n hw.physmem 2>/dev/null); then
    one_value memory_mb n $((bytes / 1048576))
  fi
}

fact_init() {
  init=$(find_init)
  one_value init s "${init:-unknown}"
}

fact_package_manager() {
  manager=$(find_package_manager)
  one_value package_manager s "${manager:-unknown}"
}
