# shellcheck shell=sh
# Values written out as YAML, ending with a newline.

value_yaml() {
  yaml_at "$1" '' && _r=$_r$_nl
}

call_yaml() { value_yaml "$1" && _r=s$_r; }

# yaml_at VALUE MARGIN: the first line has no margin.
yaml_at() {
  case $1 in
    s*) yaml_text "${1#s}" "$2" ;;
    n*) case ${1#n} in *[!0-9.+-]*) json_at "$1" ;; *) _r=${1#n} ;; esac ;;
    [lt]?*) yaml_parts "$1" "$2" ;;
    *) value_json "$1" ;;
  esac
}

yaml_parts() {
  local _kind=l _margin="$2" _gap='' _gathered='' _newly_gathered=''
  case $1 in t*) _kind=t ;; esac
  eval "set -- ${1#?}"
  while [ "$#" -gt 0 ]; do
    case $_kind in
      l) gather_text "$_gap- " ;;
      *)
        case $1 in *"$_nl"*) json_string "$1" ;; *) yaml_text "$1" ;; esac
        shift
        case $1 in [lt]?*) gather_text "$_gap$_r:$_nl$_margin  " ;; *) gather_text "$_gap$_r: " ;; esac
        ;;
    esac
    yaml_at "$1" "$_margin  " || return
    gather_text "$_r"
    _gap=$_nl$_margin
    shift
  done
  _r=$_gathered$_newly_gathered
}

yaml_text() { run_awk "$_awk_unicode$_awk_yaml_text" "$1" "${2-}"; }
