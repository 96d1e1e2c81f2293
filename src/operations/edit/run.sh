# The controller changes the text. So this runs twice: to send it the file, and then to write what it has made of that.
#
# The question is the file's fingerprint and its real path, with its lines as data. The answer is in variables:
#   __scc_seen     that fingerprint
#   __scc_outcome  `same`, `edited`, `created`, or `missing`. A check may know of a file that the host lacks yet
#   __scc_text     the new text
. ../../../templates/host/operations/scratch.sh
. ../../../templates/host/operations/one-file.sh

ask_for_edit() {
  local fingerprint=absent
  if [ -e "$path" ]; then
    expect_readable_file
    examine "$path"
    [ "$found_size" -le "$LARGEST_TEXT" ] || refuse "$path is larger than the 4 MiB that \`edit\` takes"
    has_no_nul "$path" || refuse "$path has a NUL byte, so it is binary or UTF-16" "replace all of it, with \`sftp_copy\`"
    fingerprint=$(fingerprint_of "$path")
    tell_file data "$path"
  fi
  ask_controller "$fingerprint $(print_real_path "$path")"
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
