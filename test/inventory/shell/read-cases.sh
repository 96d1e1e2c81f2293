# shellcheck shell=sh
# shellcheck disable=SC2034,SC2046,SC2154,SC3043 # the runtime is put before this file
# Runs a shell bundle's reader alone, on one folder after another, whose file `.given` has the values of -i.
# Each line that it prints is a JSON array: a kind, and what was found.

record() {
  make_list "$@"
  value_json "$_r"
  printf '%s\n' "$_r"
}

log() { record "s$1" "s$2"; }

add_fault() { record sfault "s$_error"; }

add_secret() { record ssecret "s$1"; }

add_site_host() {
  local _name="$1" _fields="$3" _variables="$4" _spelt=t
  eval "text_list $2"
  set -- "$_r"
  eval "spell ${_variables#t}"
  record shost "s$_name" "$1" "$_fields" "$_variables" "$_spelt"
}

# JSON would hide how a number is spelt.
spell() {
  while [ "$#" -gt 0 ]; do
    case $2 in n*) append _spelt "$1" "s${2#n}" ;; esac
    shift 2
  done
}

set -f
export LC_ALL=C
_mark=mark-of-the-test _process_env=" 'FROM_ENV=of the environment'"
for _start_folder; do
  echo '["case"]'
  read -r _given <"$_start_folder/.given"
  (eval "read_site $_given")
done
