# shellcheck shell=sh
# Names what a write or an upload changes, or would in a check.
_validate='' _deletes=''

# take_validation turns the command that `shell_code` has set into one text, with its values.
take_validation() {
  _r=$_job_values$_job_code
  _job_form='' _job_code='' _job_values='' _shown=''
}

# with_option VARIABLE TEXT COMMAND... is for `_validate` and `_deletes`.
with_option() {
  local "$1=$2"
  shift 2
  "$@"
}

# put_or_foresee VERB CONTENT COMMAND... writes `_destination` with the command, or in a check only looks. CONTENT is a
# function that prints the `_size` bytes.
put_or_foresee() {
  local _verb="$1" _content="$2" _diff='' _answer='' _obstacle=''
  shift 2
  if performer makes_changes; then
    ! shows_diffs || foresee_file || return
    "$@" || return
    _answer=${_heard%"$_nl"}
  else
    foresee_file || return
  fi
  case $_answer in changed) report_change "$_verb $_destination" "$_diff" ;; esac
  case $_answer in *owner*) report_change "give $_destination to $_new_owner" ;; esac
  case $_answer in *mode*) report_change "set the mode of $_destination to $_new_mode" ;; esac
  meet_obstacle
}

# meet_obstacle fails if `foresee_file` has found one. The step may then depend on an earlier change.
meet_obstacle() {
  local _advice=''
  [ -n "$_obstacle" ] || return 0
  case $_sudo:$_obstacle in :*denied | :*permitted) _advice='set `sudo` to true to act as root' ;; esac
  fail_missing "$_obstacle" "$_advice"
}

# Sets `_diff`, and in a check `_answer` as receive-file.sh would give it, and `_obstacle`.
foresee_file() {
  local _real_path='' _found='' _attributes='' _cause='' _old='' _new='' _digest_wanted=''
  [ "$_verb" != write ] || _digest_wanted=$("$_content" | sha256_of)
  compare_file "${_digest_wanted%% *}" || return
  if [ "$_size" -le 4194304 ] && [ "$("$_content" | tr -cd '\000' | wc -c)" -eq 0 ]; then
    _new=$(printf s && "$_content" && echo .) _new=${_new%.}
  fi
  # Each text has an `s` in front, and is empty where it is not known.
  case $_found in same) _old=$_new ;; other) _old='' ;; esac
  ! pending_text "$_real_path" || _old=s$_r _found=text
  if [ "$_verb" != write ] && [ -n "$_new" ]; then _new=${_old:+$_old${_new#s}}; fi
  if [ -n "$_old" ] && [ -n "$_new" ]; then diff_texts "$_destination" "${_old#s}" "${_new#s}" && _diff=$_r; fi
  ! performer makes_changes || return 0
  _answer=changed
  ! is_content_unchanged || _answer=${_attributes:+changed$_attributes}
  if [ -n "$_cause" ] && [ -z "$_obstacle" ]; then
    place_of_transfer
    _obstacle="cannot write $_destination$_r: $_cause"
    follows_pending_change || meet_obstacle || return
  fi
  set_pending_text "$_real_path" "$_new"
}

is_content_unchanged() {
  case $_found:$_verb in
    absent:*) false ;;
    *:write) [ "$_found" = same ] || { [ -n "$_old" ] && [ "$_old" = "$_new" ]; } ;;
    *) [ "$_size" = 0 ] ;;
  esac
}

# compare_file DIGEST reads the answer of compare-file.sh.
compare_file() {
  local _settings="$_settings" _job_stdin=''
  add_settings destination "$_destination" digest "$1"
  transfer_into "$_tmp/compared.$_branch" "write $_destination" _code_compare_file || return
  {
    IFS= read -r _real_path && read -r _found && IFS= read -r _attributes && read -r _cause
    _old=$(printf s && cat && echo .)
  } <"$_tmp/compared.$_branch"
  _old=${_old%.}
  rm -f "$_tmp/compared.$_branch"
}

# A check remembers the texts that it would have written, so that later steps build on them.
# pending_text PATH fails if there is none.
pending_text() {
  ! performer makes_changes || return 1
  pending_variable "$1"
  eval "_r=\${$_r-}"
  case $_r in "$1$_nl"s*) _r=${_r#"$1$_nl"s} ;; *) return 1 ;; esac
}

# set_pending_text PATH TEXT, which has an `s` in front or is empty.
set_pending_text() {
  pending_variable "$1"
  set_shared "$_r" "$1$_nl$2"
}

pending_variable() {
  _r=$(printf %s "$1" | cksum)
  _r=_pending_text_${_job_on}_${_r%%[!0-9]*}
}

# diff_texts PATH OLD NEW. Both are masked first, since the signs of a diff would disguise a secret of several lines.
diff_texts() {
  local _stem="$_tmp/diff.$_branch" _hides=''
  _r=''
  [ "$2" != "$3" ] || return 0
  command -v diff >/dev/null || { _r='(this machine has no diff program)' && return; }
  mask "$2"
  printf %s "$_r" >"$_stem.old"
  mask "$3"
  printf %s "$_r" >"$_stem.new"
  [ "$_r" = "$3" ] || _hides=1
  _r=$(diff -a -U 3 "$_stem.old" "$_stem.new" | awk -v HIDES="$_hides" "$_awk_shown_diff")
  _r=${_r:+--- $1$_nl+++ $1$_nl$_r}
  rm -f "$_stem.old" "$_stem.new"
}
