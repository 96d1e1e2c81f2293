# What the modules for packages ask of a host. It changes nothing.
# In: $__scc_question, which is one of the functions here, and $__scc_subject.
# shellcheck disable=SC2016 # The variables in single quotes are dpkg's.
# shellcheck disable=SC2154 # The inputs arrive as variables.
. ../files/common.sh
. ../system/apt-lists.sh
. ../system/package-manager.sh

# The time now, that of the lists, and a mark that differs after any change to them.
apt_lists() {
  date +%s
  apt_time_of_lists
  stat -c %y /var/lib/apt/periodic/update-success-stamp 2>/dev/null || stat -c %y /var/lib/apt/lists 2>/dev/null || true
}

apt_names() {
  apt-cache pkgnames
}

# The subject is NAME>=VERSION. Prints yes if the package is installed, and that new.
apt_is_new_enough() {
  found=$(dpkg-query --show --showformat '${db:Status-Status} ${Version}' -- "${__scc_subject%%>=*}" 2>/dev/null)
  if [ "${found% *}" = installed ] && dpkg --compare-versions "${found#* }" ge "${__scc_subject#*>=}"; then
    echo yes
  fi
}

# The subject has plain names, one a line. Prints those that are wholly installed for the host's own architecture, and
# that apt has not marked as automatic. apt-mark would say so too, but only after it has loaded all of apt's lists.
apt_manually_installed() {
  [ -r /var/lib/apt/extended_states ] || return 0
  # shellcheck disable=SC2086 # One word a name.
  dpkg-query --show --showformat '${db:Status-Status} ${Package} ${Architecture}\n' -- $__scc_subject 2>/dev/null |
    awk -v native="$(dpkg --print-architecture)" '
      $1 == "Package:" { package = $2 }
      $1 == "Auto-Installed:" && $2 == 1 { automatic[package] = 1 }
      $1 == "installed" && ($3 == native || $3 == "all") && !($2 in automatic) { print $2 }' /var/lib/apt/extended_states -
}

apt_source_files() {
  for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.list; do
    [ ! -f "$file" ] || printf '%s\n' "$file"
  done
}

# Prints "NAME VERSION" for the installed packages that the subject means: as a name with wildcards or a version, or as
# what they provide.
rpm_packages() {
  format='%{NAME} %{EVR}.%{ARCH}\n'
  rpm --query --all --queryformat "$format" -- "$__scc_subject"
  for way in --query '--query --whatprovides'; do
    # shellcheck disable=SC2086 # Two words.
    ! found=$(rpm $way --queryformat "$format" -- "$__scc_subject" 2>/dev/null) || printf '%s\n' "$found"
  done
}

# Each of these prints a line for each package, with tabs between its fields, or fails if the host lacks that manager.
installed_by_apt() {
  known=$(dpkg-query --show --showformat '${db:Status-Status}\t${binary:Package}\t${Version}\t${Architecture}\t${Section}\n') || return
  native=$(dpkg --print-architecture)
  printf '%s\n' "$known" | sed -E "/^(not-installed|config-files)/d; s/^[a-z-]+.//; s/:$native([[:space:]])/\1/"
}

installed_by_rpm() {
  # BusyBox has an rpm that keeps no list.
  rpm --version >/dev/null 2>&1 && rpm --query --all --queryformat '%{NAME}\t%{VERSION}\t%{RELEASE}\t%|EPOCH?{%{EPOCH}}|\t%|ARCH?{%{ARCH}}|\n'
}

installed_by_apk() {
  awk '/^P:/ { name = substr($0, 3) } /^V:/ { version = substr($0, 3); sub(/-/, "\t", version); print name "\t" version }' /lib/apk/db/installed
}

# The subject is the playbook's choice of Python, or empty. Prints its path, and a second line if it has pip.
python() {
  found=${__scc_subject:-/usr/bin/python3}
  [ -n "$__scc_subject" ] || [ -x "$found" ] || found=python3
  printf '%s\n' "$found"
  ! command "$found" -B -c 'import pip' 2>/dev/null || echo pip
}

"$__scc_question"
