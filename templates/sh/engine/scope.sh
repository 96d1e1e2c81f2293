# shellcheck shell=sh
# Variables. They are kept in stores, and `_in_scope` lists those that the current step sees, innermost first.
# Each is a letter and the store's name:
#   i4      a step's own `variables`, at depth 4
#   b3      a boundary: the run, an iteration or a call. A new variable goes into the nearest one.
#   b3h2    what host 2 has set under boundary 3; i3h2 where there is a nearer boundary
#   H0h0h2  the `variables` of host 2
# The variable NAME of store 3 is the shell variable _v3_NAME, its slot. A slot holds a value, ?NAME for one that a
# dry run cannot know, or @FUNCTION for one not yet worked out.
# A host that `-i` gave keeps its variables in another way: see site/hosts.sh.
_find_site_slot=false

# in_scope i|b COMMAND...
in_scope() {
  local _in_depth=$((_in_depth + 1)) _scope_status=0
  local _in_scope="$1$_in_depth $_in_scope"
  shift
  "$@" || _scope_status=$?
  eval "unset _slots_$_in_depth \$_slots_$_in_depth"
  return "$_scope_status"
}

# store_put STORE NAME SLOT
store_put() {
  eval "[ \"\${_v$1_$2+set}\" ] || _slots_${1%%h*}=\"\$_slots_${1%%h*} _v$1_$2\"; _v$1_$2=\$3"
  [ "${1%%h*}" -gt "$_fork_depth" ] || note_change store_put "$@"
}

declare_variable() {
  set -- "${_in_scope%% *}" "$1" "$2"
  store_put "${1#?}" "$2" "$3"
}

assign_variable() {
  local _entry=''
  for _entry in $_in_scope; do
    case $_entry in b*) break ;; esac
    eval "[ -z \"\${_v${_entry#?}_$1+set}\" ]" || break
  done
  store_put "${_entry#?}" "$1" "$2"
}

get_variable() {
  local _entry='' _is_past_host=''
  for _entry in $_in_scope; do
    case $_entry in H*) [ -z "$_is_past_host" ] || continue; _is_past_host=1 ;; esac
    eval "[ \"\${_v${_entry#?}_$1+set}\" ] && _r=\$_v${_entry#?}_$1" || "$_find_site_slot" "$_entry" "$1" || continue
    case $_r in
      \?*) unknown "${_r#?}"; return ;;
      @*) work_out "$_entry" "$1" "${_r#@}"; return ;;
    esac
    return 0
  done
  _r=''
  case $_host:$1 in *:scc__* | *:steps__*) ;; unknown:*) unknown "$1" ;; esac
}

# A lazy slot is evaluated where it was declared.
work_out() {
  local _in_scope=" $_in_scope " _in_env="$_in_env" _host="$_host"
  _in_scope="$1 ${_in_scope#*" $1 "}"
  case $1 in
    H*) _in_scope="$1 b0" _in_env='' _host=${1#H0h0h} ;;
    b0) _in_scope=b0 _in_env='' _host='' ;;
  esac
  # shellcheck disable=SC2086
  $3 || return
  set -- "${1#?}" "$2" "$_r"
  store_put "$@"
  _r=$3
}

root_variable() {
  local _in_scope=b0
  get_variable "$1"
}

# fill TEMPORARY NAME puts the variable's text in the shell variable TEMPORARY.
fill() {
  get_variable "$2" && as_text "$2" || or_unknown || return
  eval "$1=\$_r"
}

step_record() {
  get_variable "steps__$1" || return
  [ -n "$_r" ] || _r="t 'status' 'sskipped' 'changed' 'bfalse' 'outputs' 't'"
}

# Stops an evaluation, as a failure does, at a value that a dry run cannot know.
unknown() {
  fail "$1 is not known in a dry run"
  _unknown=$1
  return 1
}

# or_unknown [TYPE] goes on with a placeholder.
or_unknown() { [ -n "$_unknown" ] && _r="${1-}<unknown: $_unknown>" _has_read_unknown=1; }

# or_unknown_slot NAME goes on with a slot that says NAME is not known.
or_unknown_slot() { [ -n "$_unknown" ] && _r="?$1"; }
