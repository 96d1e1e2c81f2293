# The controller changes the text. So this runs twice: to send it the file, and then to write what it has made of that.
#
# The question is the file's fingerprint, `settled` or `unsettled`, and its real path, with its lines as data. A settled
# file has its mode and owner, so if its text stays there is no second run. The answer is in variables:
#   __scc_seen     that fingerprint
#   __scc_outcome  `same`, `edited`, `created`, or `missing`. A check may know of a file that the host lacks yet
#   __scc_text     the new text
. ../../../templates/host/operations/scratch.sh
. ../../../templates/host/operations/one-file.sh

# The shell drops NUL bytes, so only a text that has come out shorter than its file may have had one.
tell_text() {
  local text
  { text=$(cat "$path" && echo .); } 2>/dev/null ||
    refuse_after_tool "cannot read $path" "$(cat "$path" 2>&1 >/dev/null)"
  text=${text%.}
  [ "${#text}" -eq "$found_size" ] || has_no_nul "$path" ||
    refuse "$path has a NUL byte, so it is binary or UTF-16" "replace all of it, with \`sftp_copy\`"
  printf '%s\n' "$text" | tell_lines data
}

ask_for_edit() {
  local fingerprint=absent attributes=unsettled
  [ -z "$is_settled" ] || attributes=settled
  if [ -e "$path" ]; then
    expect_readable_file
    examine "$path"
    [ "$found_size" -le "$LARGEST_TEXT" ] || refuse "$path is larger than the 4 MiB that \`edit\` takes"
    fingerprint=$(fingerprint_of "$path")
    tell_text
  fi
  ask_controller "$fingerprint $attributes $(print_real_path "$path")"
}

write_text() {
  printf %s "${__scc_text-}" | put_content validate="$validate" replaces="$__scc_seen"
}

look_at_file "$path"
case ${__scc_outcome-} in
  '') ask_for_edit ;;
  missing) [ "$state" = absent ] || refuse_missing "$path does not exist" "set \`create\` to true to make it" ;;
  same) [ ! -e "$path" ] || settle_attributes ;;
  edited)
    prepare_to_write
    change "edit $path" write_text
    ;;
  created)
    prepare_to_write
    change "create $path" write_text
    ;;
esac
