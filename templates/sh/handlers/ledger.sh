# shellcheck shell=sh
# The notifications that a host holds; templates/host/records/notified.sh keeps them. An ACCOUNT is root or login.
#
# Branches are subshells, so what this run knows of a host is in a file, to which lines are only added:
#   listed ACCOUNT                          what earlier runs left with this account has been read
#   owed ACCOUNT ID - - HANDLER             an earlier run left it
#   due ACCOUNT ID FROM sure|maybe HANDLER  the step with the id FROM made it due; `maybe` is for a check
#   done ACCOUNT ID                         it has been answered
_handler_names='' _run_token=''

# start_ledger HANDLER..., all that the scenario has.
start_ledger() {
  local IFS="$_nl"
  _handler_names="$_nl$*$_nl"
  epoch_ms
  _run_token=$_r-$$
}

# An empty file can be made even on a full disk.
write_ledger() { printf '%s\n' "$*" 2>/dev/null >>"$_tmp/ledger.${_acts_on:-0}" || true >"$_tmp/ledger-gap.${_acts_on:-0}"; }

# With a line missing, a handler would be left out or run without end. The host still has it for the next run.
expect_whole_ledger() {
  [ ! -e "$_tmp/ledger-gap.${_acts_on:-0}" ] ||
    fail "cannot write in $_tmp, so the handlers are left for the next run" 'free some space, or set TMPDIR'
}

# each_in_ledger KIND COMMAND... runs the command for each such line that is not done, with its fields in `_entry_*`.
each_in_ledger() {
  local _kind="$1" _heard='' _line='' _ledger='' _entry_account='' _entry_id='' _entry_from='' _entry_doubt='' _entry_handler=''
  shift
  [ -s "$_tmp/ledger.${_acts_on:-0}" ] || return 0
  while IFS='' read -r _line; do _heard=$_heard$_line$_nl; done <"$_tmp/ledger.${_acts_on:-0}"
  _ledger=$_nl$_heard
  while next_heard_line; do
    case $_line in "$_kind "*) read_ledger_line "${_line#* } " ;; *) continue ;; esac
    case $_ledger in *"${_nl}done $_entry_account $_entry_id$_nl"*) ;; *) "$@" ;; esac
  done
  return 0
}

read_ledger_line() {
  _entry_account=${1%% *} _r=${1#* }
  _entry_id=${_r%% *} _r=${_r#* }
  _entry_from=${_r%% *} _r=${_r#* }
  _entry_doubt=${_r%% *} _r=${_r#* }
  _entry_handler=${_r% }
}

has_been_listed() {
  local _is_listed=''
  each_in_ledger listed note_if_listed "$1"
  [ -n "$_is_listed" ]
}

note_if_listed() { [ "$_entry_account" != "$1" ] || _is_listed=1; }

# note_on_host ACCOUNT HANDLERS, one a line. It leaves a line of `ID HANDLER` for each in `_noted`.
note_on_host() {
  local _heard="$2$_nl" _line=''
  _noted=''
  if performer makes_changes; then
    ask_ledger "$1" add "$2"
  else
    while next_heard_line; do
      _serial=$((_serial + 1))
      _noted="$_noted$_branch.$_serial $_line$_nl"
    done
    list_on_host "$1"
  fi
}

# clear_on_host ACCOUNT IDS
clear_on_host() { [ -z "$2" ] || ! performer makes_changes || ask_ledger "$1" remove "$2"; }

# list_on_host ACCOUNT finds out, once, what earlier runs left.
list_on_host() { ! can_ask_records || has_been_listed "$1" || ask_ledger "$1"; }

# ask_ledger ACCOUNT [NAME TEXT]
ask_ledger() {
  local _account="$1" _heard='' _line='' _is_first='' _is_ours='' _orphans='' _orphan_names="$_nl"
  shift
  _serial=$((_serial + 1))
  ask_records "${_account#login}" _code_notified run "$_run_token" request "$_branch.$_serial" "$@" || return
  has_been_listed "$_account" || { _is_first=1; write_ledger listed "$_account"; }
  while next_heard_line; do
    case $_is_first:$_line in
      *:'noted '*) _noted=$_noted${_line#noted }$_nl ;;
      '1:for '*) if belongs_here "${_line#for }"; then _is_ours=1; else _is_ours=''; fi ;;
      '1:owed '*) _line=${_line#owed }; [ -z "$_is_ours" ] || take_owed_line "${_line%% *}" "${_line#* }" ;;
    esac
  done
  clear_on_host "$_account" "$_orphans"
}

# take_owed_line ID HANDLER
take_owed_line() {
  case $_handler_names in *"$_nl$2$_nl"*) write_ledger owed "$_account" "$1" - - "$2"; return ;; esac
  _orphans="$_orphans $1"
  case $_orphan_names in *"$_nl$2$_nl"*) return 0 ;; esac
  _orphan_names=$_orphan_names$2$_nl
  record_host_name
  warn_of_run "an earlier run notified $2 on $_r, and the scenario no longer has that handler"
}

# A warning that belongs to no step.
warn_of_run() {
  local _in_prefix='' _step_json=''
  log warn "$1"
}
