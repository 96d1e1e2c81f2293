# shellcheck shell=sh
# What a step captures, extracts or sets.

# set_output NAME VALUE [secret]
set_output() {
  case $2 in \?*) assign_variable "$1" "$2"; return ;; esac
  [ -z "${3-}" ] || add_secret_value "$2"
  [ -z "$_in_recorded" ] || { table_put "$_outputs" "$1" "$2"; _outputs=$_r; }
  if [ -n "$_in_doubt" ]; then assign_variable "$1" "?$1"; else assign_variable "$1" "$2"; fi
}

mark_unknown() {
  local _name=''
  for _name; do assign_variable "$_name" "?$_name"; done
}

# capture NAME READER TEXT [secret]
capture() {
  case $3 in *"$_nul"*)
    fail "$1 would hold a NUL byte, which a shell cannot keep" 'encode the output, or build with --target node'
    return
    ;;
  esac
  [ -z "${4-}" ] || add_secret "$3"
  if "$2" "$3"; then
    set_output "$1" "$_r" "${4-}"
  elif [ -n "${4-}" ]; then
    fail "cannot read $1 as ${2#read_as_}"
  else
    fail "cannot read $1 as ${2#read_as_}: $_error" "$_help"
  fi
}

read_as_string() { _r=s$1; }

read_as_integer() { { is_whole "$1" || to_integer "s$1" 'the output'; } && _r=n$_r; }

read_as_number() { is_decimal "$1" && _r=n$_r || misfit 'the output' 'a number' "s$1"; }

read_as_boolean() { to_boolean "s$1" 'the output'; }

read_as_json() { parse_json 'the output' "$1"; }

read_as_lines() { text_method lines "$1"; }

# extract_match NAME STREAM SOURCE PATTERN...: each pattern works on what the last one found.
extract_match() {
  local _name="$1" _where="$2"
  eval "_r=\$_kept_$2"
  shift 2
  while [ "$#" -gt 0 ]; do
    regex_method extract "$_r" "$2" || return
    [ -n "$_r" ] ||
      fail "cannot extract $_name: $1 matches nothing in $_where" 'give it a `default` if that may happen' || return
    _r=${_r#s} _where='what the pattern before it found'
    shift 2
  done
}
