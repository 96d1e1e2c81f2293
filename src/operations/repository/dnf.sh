# How dnf is told of a repository.
# shellcheck disable=SC2034 # run.sh reads what these set.

dnf_name_files() {
  need_programs dnf
  definition=/etc/yum.repos.d/$name.repo
  text_key=/etc/pki/rpm-gpg/scc-$name.asc binary_key=''
}

# A scenario for hosts of both kinds may have apt's fields too.
dnf_check_fields() {
  :
}

# dnf_definition KEY_FILE
dnf_definition() {
  printf '[%s]\nname=%s\nbaseurl=%s\nenabled=1\n' "$name" "$name" "$url"
  if [ "$trusted" = true ]; then echo gpgcheck=0; else echo gpgcheck=1; fi
  [ -z "$1" ] || printf 'gpgkey=file://%s\n' "$1"
}

# dnf_try FILE
dnf_try() {
  dnf --assumeyes --setopt=reposdir="${1%/*}" --setopt=cachedir="$scratch/cache" --setopt=skip_if_unavailable=False \
    --setopt=logdir="$scratch/logs" makecache </dev/null
}

# dnf fetches a repository's lists whenever its file is newer than they are.
dnf_take_up() {
  :
}
