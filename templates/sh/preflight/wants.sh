# shellcheck shell=sh
# Turns the needs of the steps into what is wanted of each host: see src/preflight/needs.ts. It connects to nothing.
# For host 2, `_is_selected_2` says that the run selects it, `_provided_2` what its steps so far may have brought about,
# and `_wants_2` has the words that templates/host/preflight/look.sh takes. Among those, the kind `account` says that a
# step uses that account, which is empty for the login user, and `-` for sudo on single programs.
_provided_everywhere='' _unknown_of_run='' _last_selector='' _last_selection='' _last_source='' _last_measure=''

# Each of the next five takes a command, and runs it with the host that is acted on in `_job_on`.
must_have() {
  local _job_on=0 _is_optional='' _account=''
  "$@"
}

may_need() {
  local _job_on=0 _is_optional=1 _account=''
  "$@"
}

# for_selected SELECTOR COMMAND...
for_selected() {
  local _outer_scope="$_in_scope" _in_scope="$_in_scope" _host="$_host" _job_on=''
  find_selection hosts_for "$1" || return 0
  shift
  for _job_on in $_r; do
    _host=$_job_on _in_scope="H0h0h$_job_on $_outer_scope"
    [ "$_host" = unknown ] || "$@"
  done
}

# for_delegate SELECTOR COMMAND...
for_delegate() {
  local _job_on=''
  find_selection delegate_for "$1" || return 0
  shift
  _job_on=$_r
  [ "$_job_on" = unknown ] || "$@"
}

# only_if FUNCTION btrue|bfalse COMMAND...
only_if() {
  local _is_optional="$_is_optional"
  if "$1"; then [ "$_r" = "$2" ] || return 0; else _is_optional=1; fi
  shift 2
  "$@"
}

# A value, or @FUNCTION for one that is to be worked out.
fixed_value() {
  case $1 in @*) "${1#@}" ;; *) _r=$1 ;; esac
}

# find_selection FUNCTION SELECTOR
find_selection() {
  fixed_value "$2" && select_once "$1" "$_r" && return
  # A provider may add the hosts later.
  [ -n "$_is_optional$_has_providers" ] || refuse_run
  return 1
}

# Each selection costs a process, and most needs share theirs with the one before.
select_once() {
  if [ "$1 $2" != "$_last_selector" ]; then
    "$1" "$2" || return
    _last_selector="$1 $2" _last_selection=$_r
  fi
  _r=$_last_selection
}

note_selected() { eval "_is_selected_$_job_on=1"; }

provide_on_host() { eval "_provided_$_job_on=\"\${_provided_$_job_on-} \$1\""; }

provide_everywhere() { _provided_everywhere="$_provided_everywhere $1"; }

# note_unknown CHECK MESSAGE
note_unknown() { add_finding "$1" unknown "$2"; }

note_unknown_of_run() { append_once _unknown_of_run "$1"; }

# append_once VARIABLE WORD... is `append`, unless the variable has those words already.
append_once() {
  local _extended="$1"
  shift
  quote_all "$@"
  eval "case \${$_extended-} in *\"\$_r\"*) ;; *) $_extended=\${$_extended-}\$_r ;; esac"
}

# find_excuse PROVISION says why it is no fault if that is lacking. It is empty if it is one.
find_excuse() {
  eval "_r=\${_provided_$_job_on-}"
  if [ -n "$_is_optional" ]; then
    _r=$_excuse_optional
  elif is_among "$1" "$_provided_everywhere $_r"; then
    _r=$_excuse_provided
  else
    _r=''
  fi
}

# add_want KIND PROVISION VALUE
add_want() {
  find_excuse "$2"
  append_once "_wants_$_job_on" "$_account" "$1" "$_r" "$3"
}

want_login() {
  note_selected
  _account=''
  add_want account hosts ''
}

# want_sudo USER [listed]
want_sudo() {
  { fixed_value "$1" && as_text sudo && sudo_user "$_r"; } || {
    note_unknown sudo "the user of a step is not known yet: $_error"
    return 1
  }
  [ -n "$_r" ] || return 0
  _account=$_r
  [ -z "${2-}" ] || _account=-
  case $_account in root | -) add_want account nothing '' ;; *) add_want account users '' ;; esac
}

want_programs() {
  local _program=''
  for _program; do add_want program programs "$_program"; done
}

# want_room FUNCTION. An earlier step may make the file, and otherwise its own step says what is wrong.
want_room() { "$1" || note_unknown room "the size of an upload is not known yet: $_error"; }

# want_upload PATH BASE HAS_BASE EMBED DESTINATION IS_PARTIAL [EXCLUDE...]
want_upload() {
  local _kind='' _exclude='' _destination="$5" _is_optional="$_is_optional$6" _this_source=''
  [ $# = 6 ] || note_excludes 7 "$@"
  append _this_source "$1" "$2" "$3" "$4" "$_exclude"
  if [ "$_this_source" != "$_last_source" ]; then
    measure_upload "$1" "$2" "$3" "$4" || return
    _last_source=$_this_source _last_measure="$_kind $_r"
  fi
  _kind=${_last_measure% *}
  name_inside "$1" "$_destination"
  [ -z "$_destination" ] || [ -z "$_r" ] || _destination=${_destination%/}/$_r
  [ "$_kind" = file ] || add_want tree programs ''
  add_want upload room "${_last_measure#* } $_destination"
}

# measure_upload PATH BASE HAS_BASE EMBED gives its size in KiB, and sets `_kind`.
measure_upload() {
  local _source='' _source_root='' _source_file='' _size='' _source_mode='' _digest='' _end='' _kept_links=''
  local _list="$_tmp/list.$_branch" _trouble="$_tmp/packing.$_branch"
  resolve_source "$@" || return
  if [ "$_kind" = file ]; then
    measure_source_file || return
  else
    list_source entries >"$_list" 2>"$_trouble" || blame_source "$1" || return
    _size=$(awk -F "$_tab" '$1 == "file" { sum += $3 } END { printf "%.0f", sum }' "$_list")
  fi
  _r=$(((_size + 1023) / 1024))
}
