# shellcheck shell=sh
# --only and --skip. The outline gives, for a name or a tag, the steps that it keeps and skips.
_kept_steps='' _skipped_steps=''

# is_left_out ID. If it is, _r names the flag that does so.
is_left_out() {
  _r=--skip
  ! is_among "$1" "$_skipped_steps" || return 0
  _r=--only
  [ -n "$_only" ] && ! is_among "$1" "$_kept_steps"
}

# any_kept GROUP...: whether any of these steps will run. A group is a list of ids, or lists with slashes between for
# steps inside sequences: '3 4/1 2' stands for 3.1, 3.2, 4.1 and 4.2.
any_kept() {
  local _group=''
  for _group; do ! any_kept_under '' "$_group" || return 0; done
  return 1
}

# any_kept_under PREFIX GROUP
any_kept_under() {
  local _id=''
  for _id in ${2%%/*}; do
    case $2 in
      */*) ! any_kept_under "$1$_id." "${2#*/}" || return 0 ;;
      *) is_left_out "$1$_id" || return 0 ;;
    esac
  done
  return 1
}

apply_filters() {
  local _keeps='' _skips='' _faults_before="$_end_faults"
  [ -n "$_only$_skip" ] || return 0
  read_labels only "$_only"
  _kept_steps=$_keeps _skips=''
  read_labels skip "$_skip"
  _skipped_steps=$_skips
  [ "$_end_faults" != "$_faults_before" ] || check_requirements || refuse_run
}

# read_labels FLAG LABELS, which have commas between.
read_labels() {
  local _rest="$2,"
  case $2 in '' | *[!,\ ]*) ;; *) fail "--$1 names nothing" || refuse_run ;; esac
  while [ -n "$_rest" ]; do
    trim_blanks "${_rest%%,*}"
    _rest=${_rest#*,}
    [ -z "$_r" ] || add_label "$_r" || refuse_run
  done
}

# add_label LABEL adds its steps to `_keeps` and `_skips`.
add_label() {
  local _label_keeps='' _label_skips=''
  from_outline "$_awk_step_filter" "$_entry_point" "$1" || return
  if [ -z "$_label_skips" ]; then
    eval "suggest \"\$1\" '--list shows the steps' $_r"
    fail "no step has the name or tag \"$1\"" "$_r"
    return
  fi
  _keeps="$_keeps $_label_keeps" _skips="$_skips $_label_skips"
}

# Refuses the run for each step that is kept and needs a value from one that is not.
check_requirements() {
  local _requirement='' _needing='' _giving=''
  from_outline "$_awk_step_requirements" "$_entry_point" || return
  eval "set -- $_r"
  for _requirement; do
    _needing=${_requirement%% *} _requirement=${_requirement#* }
    _giving=${_requirement%% *}
    ! is_left_out "$_needing" && is_left_out "$_giving" || continue
    fail "${_requirement#* }, which $_r leaves out" 'keep both steps, or leave out both' || refuse_run
  done
}
