# shellcheck shell=sh
# --only and --skip. The entry point's `label` part gives, for a name or a tag, the steps that it keeps and skips.
_kept_steps='' _skipped_steps=''

# Leaves the flag that leaves the step out in _r.
is_left_out() {
  _r=--skip
  ! is_among "$1" "$_skipped_steps" || return 0
  _r=--only
  [ -n "$_only" ] && ! is_among "$1" "$_kept_steps"
}

any_kept() {
  local _id=''
  for _id; do is_left_out "$_id" || return 0; done
  return 1
}

apply_filters() {
  local _keeps='' _skips='' _faults_before="$_end_faults"
  [ -n "$_only$_skip" ] || return 0
  read_labels only "$_only"
  _kept_steps=$_keeps _skips=''
  read_labels skip "$_skip"
  _skipped_steps=$_skips
  [ "$_end_faults" != "$_faults_before" ] || "$_entry_point" requirements
}

read_labels() {
  local _rest="$2," _label=''
  case $2 in '' | *[!,\ ]*) ;; *) fail "--$1 names nothing" || refuse_run ;; esac
  while [ -n "$_rest" ]; do
    trim_blanks "${_rest%%,*}"
    _label=$_r _rest=${_rest#*,}
    canonical_name "$_label"
    [ -z "$_label" ] || "$_entry_point" label "$_r" || refuse_run
  done
}

# labelled KEEPS SKIPS
labelled() { _keeps="$_keeps $1" _skips="$_skips $2"; }

no_such_label() {
  suggest "$_label" '--list shows the steps' "$@"
  fail "no step has the name or tag \"$_label\"" "$_r"
}

# requires STEP GIVER MESSAGE
requires() {
  is_left_out "$1" || ! is_left_out "$2" || fail "$3, which $_r leaves out" 'keep both steps, or leave out both' || refuse_run
}
