# shellcheck shell=sh
# A lease is what one checkout holds. `_held` has three words a host: its name, its number if it is usable, and its JSON.
# They may hold passwords, so a lease is a shared variable, and only its number is in a file.

open_lease() {
  echo >>"$_tmp/checkouts.$_branch"
  number_for "lease $_branch $(wc -l <"$_tmp/checkouts.$_branch")"
  _lease=$_r
}

save_lease() {
  local _settings=''
  add_settings _provider "$_provider" _keep "$_keep" _give_back "$_give_back" _held "$_held" _lease_env "$_lease_env" _detail "$_detail"
  eval "_lease_$_lease=\$_settings"
  share "_lease_$_lease"
}

# Call it as soon as there is something to give back, before anything else can fail.
hold_lease() {
  save_lease
  echo "$_lease" 2>/dev/null >>"$_tmp/leases" ||
    log warn "cannot write in $_tmp, so what $_provider has given must be given back by hand"
}

# Gives the names in three-word lists as a list value, and joined in `_names`.
held_names() {
  local _list=l
  _names=''
  eval "set -- $1"
  while [ $# -gt 0 ]; do
    quote "s$1"
    _list="$_list $_r" _names="${_names:+$_names, }$1"
    shift 3
  done
  _r=$_list
}

conclude_checkout() {
  local _names=''
  held_names "$_held"
  record_field hosts "$_r"
  log info "$_provider gave $_names"
  _changed=true
}

# each_lease COMMAND. One that fails does not leave the others held.
each_lease() {
  local _lease='' _provider='' _keep='' _give_back='' _held='' _lease_env='' _detail='' _first_error='' _first_help=''
  [ -s "$_tmp/leases" ] || return 0
  # shellcheck disable=SC2013
  for _lease in $(cat "$_tmp/leases"); do
    _give_back=''
    eval "eval \"\${_lease_$_lease-}\""
    [ -z "$_give_back" ] || "$1" || [ -n "$_first_error" ] || _first_error=$_error _first_help=$_help
  done
  [ -z "$_first_error" ] || fail "$_first_error" "$_first_help"
}

# Gives back the hosts whose numbers are in `_chosen`, or all. Those that could not be given back stay held.
release_lease() {
  local _going='' _staying='' _all="$_held"
  eval "set -- $_held"
  while [ $# -gt 0 ]; do
    _held=''
    append _held "$1" "$2" "$3"
    case " ${_chosen:-$2} " in
      *" $2 "*)
        _going=$_going$_held
        [ -z "$2" ] || { "${_before_release:-:}" "$2"; close_shells "$2" && host_remove "$2"; }
        ;;
      *) _staying=$_staying$_held ;;
    esac
    shift 3
  done
  _held=$_all
  [ -z "$_chosen" ] || [ -n "$_going" ] || return 0
  _released=$_released$_going
  $_give_back "$_going" "$_staying" || return
  _held=$_staying
  [ -n "$_held" ] || _give_back=''
  save_lease
}

# check_in PROVIDER [SELECTOR]. With nothing held there is nothing to do, so that it is safe in a `finally`.
check_in() {
  local _wanted="$1" _selector="${2-}" _chosen='' _released='' _names='' _owned=''
  begin_action "$1" || return
  each_lease note_owned
  if [ -n "$_selector" ] && [ -n "$_owned" ]; then choose_owned || return; fi
  each_lease release_wanted || return
  held_names "$_released"
  record_field hosts "$_r"
  [ -z "$_released" ] || _changed=true
}

note_owned() { [ "$_provider" != "$_wanted" ] || _owned="$_owned $_held"; }

release_wanted() { [ "$_provider" != "$_wanted" ] || release_lease; }

choose_owned() {
  local _selected=''
  ! hosts_select "$_selector" || _selected=$_r
  eval "set -- $_owned"
  while [ $# -gt 0 ]; do
    case " $_selected " in *" ${2:-none} "*) _chosen="$_chosen $2" ;; esac
    shift 3
  done
  held_names "$_owned"
  [ -n "$_chosen" ] || fail "no host of $_wanted matches \"${_selector#s}\"" "it has given $_names"
}

release_leases() {
  local _chosen='' _released='' _provider_sink=hear _heard=''
  each_lease close_lease
}

close_lease() {
  local _names=''
  held_names "$_held"
  set -- "${_names:-what was checked out}"
  [ -z "$_keep" ] || { log info "keeping $1 of $_provider"; return 0; }
  log info "releasing $1 to $_provider"
  release_lease || fail "$_provider still holds $1 for this run: $_error" 'release them by hand'
}
