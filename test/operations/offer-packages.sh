# shellcheck shell=sh
# Builds small packages inside a machine, as debs or as rpms, so that one case serves apt and dnf.

offered=/var/local/offered

# build_package FOLDER NAME VERSION [DEPENDENCY [PROVIDED]]. It holds /opt/NAME, which has its version, and with a name
# that ends in -conf the config file /var/local/NAME. Its full version is VERSION-1.
build_package() {
  tree=$(mktemp -d)
  mkdir -p "$1" "$tree/opt" "$tree/var/local"
  chmod 755 "$tree"
  echo "$3" >"$tree/opt/$2"
  config=''
  case $2 in
    *-conf) config=/var/local/$2 && echo "$3" >"$tree$config" ;;
  esac
  if command -v apt-get >/dev/null; then build_deb "$@"; else build_rpm "$@"; fi
  rm -rf "$tree"
}

build_deb() {
  mkdir "$tree/DEBIAN"
  {
    printf 'Package: %s\nVersion: %s-1\nArchitecture: all\nMaintainer: tests\nDescription: a toy\n' "$2" "$3"
    [ -z "${4-}" ] || echo "Depends: $4" | sed 's/ \([>=]\{1,2\} .*\)/ (\1)/'
    [ -z "${5-}" ] || echo "Provides: $5"
  } >"$tree/DEBIAN/control"
  [ -z "$config" ] || echo "$config" >"$tree/DEBIAN/conffiles"
  dpkg-deb -Znone --build "$tree" "$1" >/dev/null
}

build_rpm() {
  printf '%s\n' "Name: $2" "Version: $3" 'Release: 1' 'Summary: a toy' 'License: none' 'BuildArch: noarch' \
    'AutoReqProv: no' "${4:+Requires: $4}" "${5:+Provides: $5}" %description 'a toy' %files "/opt/$2" \
    "${config:+%config(noreplace) $config}" >"$tree.spec"
  rpmbuild --quiet -bb --buildroot "$tree" --define "_topdir $tree.top" --define "_rpmdir $1" \
    --define '_build_name_fmt %%{NAME}-%%{VERSION}-%%{RELEASE}.%%{ARCH}.rpm' "$tree.spec" >/dev/null
}

# index_packages FOLDER makes it a repository.
index_packages() {
  if command -v apt-get >/dev/null; then
    (cd "$1" && apt-ftparchive packages . >Packages && apt-ftparchive release . >../Release.new && mv ../Release.new Release)
  else
    createrepo_c --quiet "$1"
  fi
}

# offer NAME VERSION [DEPENDENCY [PROVIDED]] adds one to the repository that `publish` makes.
offer() {
  build_package "$offered" "$@"
}

publish() {
  index_packages "$offered"
  if command -v apt-get >/dev/null; then
    # apt reads a list of `file:` where it lies, and takes a copy of one of `copy:`, as it would from a server.
    echo "deb [trusted=yes] copy:$offered ./" >/etc/apt/sources.list
    apt-get -qq update
  else
    printf '[offered]\nname=offered\nbaseurl=file://%s\ngpgcheck=0\n' "$offered" >/etc/yum.repos.d/offered.repo
  fi
}

# install_offered NAME VERSION
install_offered() {
  if command -v apt-get >/dev/null; then dpkg --install "$offered/$1_$2-1_all.deb"; else rpm --upgrade "$offered/$1-$2-1.noarch.rpm"; fi
}
