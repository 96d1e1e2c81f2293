# This account's part of the record of one run on one host, which $__scc_run names. README.md has the layout.
. ./folder.sh

# Sets `run_folder`, and is true if there is one. Without one, the format of the other records does not matter.
find_run() {
  name_records
  name_run_folder
  [ -d "$run_folder" ] && find_records
}

name_run_folder() {
  as_file_name "${__scc_run:?}"
  run_folder=$records/runs/$file_name
}

# Sets `run_folder`, which it makes if need be. $__scc_about has the lines that the controller adds to `about`.
make_run() {
  make_records
  name_run_folder
  [ ! -s "$run_folder/about" ] || return 0
  mkdir -p "$run_folder" && write_whole "$run_folder/about" "$(print_about)" || exit
}

print_about() {
  printf 'order %s\nrun %s\n' "$(next_order)" "$__scc_run"
  date -u '+time %Y-%m-%d %H:%M:%S UTC'
  if [ -n "${__scc_account-}" ]; then
    printf 'account %s\n' "${SUDO_USER:-root}"
  else
    printf 'login %s\n' "$(id -un)"
  fi
  printf '%s\n' "${__scc_about-}"
}

# The time in seconds orders the runs of different login users. It is raised if the clock is behind an earlier run.
next_order() {
  order=$(date +%s)
  for earlier_about in "$records"/runs/*/about "$records"/versions/*; do
    { read -r _ earlier_order _ <"$earlier_about"; } 2>/dev/null || continue
    [ "$order" -gt "$earlier_order" ] || order=$((earlier_order + 1))
  done
  echo "$order"
}

# write_whole FILE TEXT. Whoever reads the file finds all of the text, or no file.
write_whole() {
  new_file=$(mktemp "$1.XXXXXX") && printf '%s\n' "$2" >"$new_file" && mv -f "$new_file" "$1"
}

# remove_all PATH... also removes a kept folder that is read-only.
remove_all() {
  rm -rf "$@" 2>/dev/null || { chmod -R u+rwx "$@" && rm -rf "$@"; }
}
