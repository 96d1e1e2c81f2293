# shellcheck shell=sh
# What a machine without a network, or without a kernel of its own, cannot have for real.

# offer_wheels NAME-VERSION... makes empty packages of Python, and lets pip know no others.
offer_wheels() {
  mkdir -p /var/local/wheels
  for each; do
    folder=$(mktemp -d)
    mkdir "$folder/$each.dist-info"
    touch "$folder/${each%-*}.py" "$folder/$each.dist-info/RECORD"
    printf 'Metadata-Version: 2.1\nName: %s\nVersion: %s\n' "${each%-*}" "${each#*-}" >"$folder/$each.dist-info/METADATA"
    printf 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n' >"$folder/$each.dist-info/WHEEL"
    python3 -m zipfile -c "/var/local/wheels/$each-py3-none-any.whl" "$folder"/*
  done
  printf '[global]\nno-index = true\nfind-links = /var/local/wheels\nbreak-system-packages = true\nno-cache-dir = true\n' >/etc/pip.conf
  printf '[install]\ncompile = false\n' >>/etc/pip.conf
}

# pretend_modules NAME... A machine shares the real kernel, so its /proc/modules becomes a file, which lists these and
# which a modprobe of its own edits. The kernel has one module built in, named `built-in`.
pretend_modules() {
  mkdir -p /run/proc "/lib/modules/$(uname -r)"
  echo kernel/built-in.ko >"/lib/modules/$(uname -r)/modules.builtin"
  printf '%s \n' "$@" | sort >/srv/modules
  mount --rbind --make-rprivate /proc /run/proc
  mount -t tmpfs tmpfs /proc
  ln -s /run/proc/* /srv/modules /proc
  cat >/usr/sbin/modprobe <<'END'
#!/bin/sh
case $* in
  *missing* | '-r built-in') exit 1 ;;
  '-n '*) ;;
  '-r '*) sed -i "/^$(echo "$2" | tr - _) /d" /srv/modules ;;
  *) echo "$(echo "$1" | tr - _) $(shift; for each; do printf '<%s>' "$each"; done)" >>/srv/modules && sort -o /srv/modules /srv/modules ;;
esac
END
  chmod +x /usr/sbin/modprobe
}
