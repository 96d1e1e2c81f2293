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
  local _whole="$1" _margin="$2" _yaml=''
  eval "set -- ${1#?}"
  while [ "$#" -gt 0 ]; do
    _yaml=${_yaml:+$_yaml$_nl$_margin}
    case $_whole in
      l*) _yaml="$_yaml- " ;;
      *)
        case $1 in *"$_nl"*) json_string "$1" ;; *) yaml_text "$1" ;; esac
        shift
        case $1 in [lt]?*) _yaml="$_yaml$_r:$_nl$_margin  " ;; *) _yaml="$_yaml$_r: " ;; esac
        ;;
    esac
    yaml_at "$1" "$_margin  " || return
    _yaml=$_yaml$_r
    shift
  done
  _r=$_yaml
}

yaml_text() { run_awk "$_awk_unicode$_awk_yaml_text" "$1" "${2-}"; }
