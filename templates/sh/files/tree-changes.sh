# shellcheck shell=sh
# Names what the upload of a folder changes, and finds what `delete` removes.

# Fills `_named` with a text and a diff for each change that the survey's answer in `_needs` calls for.
name_tree_changes() {
  local _most_diffs=0 _diffs=''
  # Each costs a round trip.
  ! shows_diffs || _most_diffs=50
  # The two functions that the program calls are named here, so that a bundle carries them.
  run_awk "$_awk_tree_changes" "$_destination" "$(cat "$_needs")" "$_most_diffs" diff_member name_change
}

# diff_member PATH SIZE
diff_member() {
  local _verb=write _content=source_content _size="$2" _diff='' _answer='' _below="$_source" _source_file=''
  local _destination="${_destination%/}/$1"
  [ "$_kind" != glob ] || { _below=${_source%%[*?\[\{]*} _below=${_below%"${_below##*/}"}; }
  root_path "$_source_root"
  _source_file=$_r/$1
  foresee_file || return
  [ -z "$_diff" ] || _diffs=${_diffs:+$_diffs$_nl}$_diff
}

name_change() {
  append _named "$1" "$_diffs"
  _diffs=''
}

report_named_changes() {
  eval "set -- $_named"
  while [ $# -gt 0 ]; do
    report_change "$1" "$2"
    shift 2
  done
}

# upload_and_delete PATH. What is to go is found first, so that a refusal changes nothing, and it is removed last.
upload_and_delete() {
  local _extras="$_tmp/extras.$_branch" _extra=''
  [ "$_kind" = folder ] ||
    fail "\`delete\` needs a folder, and $1 is not one" 'name the folder, and leave files out with `exclude`' || return
  list_tree "$1" || return
  [ "$_job_stdin" != "${_job_stdin%%"$_nl"*}$_nl" ] ||
    fail "$1 is empty, so \`delete\` would remove everything" 'to remove a folder, use `file` with `state` absent' || return
  add_settings exclude "$_exclude"
  transfer_into "$_extras" "delete from $_destination" _code_survey_extras text && upload_listed_tree "$1" || return
  if [ -s "$_extras" ] && performer makes_changes; then
    add_list_setting extras "$_extras"
    transfer "delete from $_destination" _code_remove_extras || return
  fi
  while IFS= read -r _extra; do
    case $_extra in *\\*) _extra=$(printf %b "$_extra") ;; esac
    report_change "remove ${_destination%/}${_extra#.}"
  done <"$_extras"
}
