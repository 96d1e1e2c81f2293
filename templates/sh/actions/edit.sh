# shellcheck shell=sh
# The controller's half of `edit`: see src/operations/edit/run.sh.

# with_edit DETAIL [NAME TEXT]... -- COMMAND... The pairs are for edit.awk, and no NAME is `--`.
with_edit() {
  local _respond=answer_with_edit _more_detail="$1" _edit_words='' _edit_state='' _edit_creates=''
  shift
  while [ "$1" != -- ]; do
    case $1 in state) _edit_state=$2 ;; create) _edit_creates=$2 ;; esac
    append _edit_words "$1" "$2"
    shift 2
  done
  shift
  "$@"
}

# expect_value NAME TEXT
expect_value() { [ -n "$2" ] || fail "a value in \`$1\` is empty"; }

answer_with_edit() {
  local _path="${_question#* * }" _old='' _outcome=edited _settings=''
  if pending_text "$_path"; then
    printf '%s\n' "$_r" >"$_data"
  elif [ "${_question%% *}" = absent ]; then
    case $_edit_state:$_edit_creates in absent:*) _outcome=missing ;; *:[Tt][Rr][Uu][Ee]) _outcome=created ;; *) _outcome=missing ;; esac
  fi
  [ "$_outcome" = missing ] || edit_text || return
  case $_outcome:${_question#* } in same:settled\ *) _question='' ;; esac
  add_settings __scc_seen "${_question%% *}" __scc_outcome "$_outcome"
  _response=$_settings
}

# `_data` holds the old text and one more newline.
edit_text() {
  local _new=''
  _old=$(cat "$_data" && echo .) _old=${_old%.} _old=${_old%"$_nl"}
  eval "set -- $_edit_words"
  run_awk "$_awk_unicode$_awk_matcher$_awk_substitution$_awk_edit" "$_data" "$@" ||
    fail "cannot edit $_path: $_error" "$_help" || return
  _new=$_r
  if [ "$_new" = "$_old" ] && [ "$_outcome" = edited ]; then
    _outcome=same
    return
  fi
  add_settings __scc_text "$_new"
  ! shows_diffs || { diff_texts "$_path" "$_old" "$_new" && _operation_diff=$_r; }
  performer makes_changes || set_pending_text "$_path" "s$_new"
}
