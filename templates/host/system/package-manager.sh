# Prints the host's package manager: apt, dnf, apk, or nothing. Debian can have dnf and Fedora apt, so where there are
# several, it is the one that holds the system's own packages.
find_package_manager() (
  PATH=$PATH:/usr/sbin:/sbin
  if command -v apt-get >/dev/null && [ -s /var/lib/dpkg/status ]; then
    echo apt
  elif command -v apk >/dev/null && [ -s /lib/apk/db/installed ]; then
    echo apk
  elif command -v dnf >/dev/null; then
    echo dnf
  elif command -v apt-get >/dev/null; then
    echo apt
  elif command -v apk >/dev/null; then
    echo apk
  fi
)
