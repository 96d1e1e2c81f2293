# The installed packages.

fact_packages() {
  case $(find_package_manager) in
    apt) lister=packages_of_dpkg ;;
    apk) lister=packages_of_apk ;;
    *)
      # BusyBox has an rpm that keeps no list.
      if rpm --version >/dev/null 2>&1; then
        lister=packages_of_rpm
      elif has_program pacman; then
        lister='pacman -Q'
      else
        return 0
      fi
      ;;
  esac
  installed=$($lister) || return
  echo 'packages table'
  printf '%s\n' "$installed" | sort | while read -r name version; do
    [ -z "$name" ] || row "$name" version "s$version"
  done
}

# dpkg also lists those of which only the config files are left.
packages_of_dpkg() {
  # shellcheck disable=SC2016 # dpkg's own fields
  known=$(dpkg-query --show --showformat '${Package} ${Version} ${Status}\n') || return
  printf '%s\n' "$known" | sed -n -E 's/ [a-z]+ ok (installed|triggers-awaited|triggers-pending)$//p'
}

packages_of_rpm() {
  rpm --query --all --queryformat '%{NAME} %|EPOCH?{%{EPOCH}:}|%{VERSION}-%{RELEASE}\n'
}

packages_of_apk() {
  while read -r line; do
    case $line in
      P:*) name=${line#P:} ;;
      V:*) echo "$name ${line#V:}" ;;
    esac
  done </lib/apk/db/installed
}
