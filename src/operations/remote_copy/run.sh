# Gives $destination what it lacks of $source.
. ../../../templates/host/operations/one-file.sh
. ../../../templates/host/operations/trees.sh

write_copy() {
  local is_preserved=''
  examine "$source"
  [ "$preserve" != true ] || [ -e "$path" ] || is_preserved=yes
  if [ -n "$is_preserved" ] && [ -z "$owner" ] && is_root; then
    owner_user=${found_owner%:*} owner_group=${found_owner#*:}
  fi
  put_content source_mode="$found_mode" validate="$validate" <"$source" || return
  [ -z "$is_preserved" ] || touch -r "$source" "$path"
}

copy_file() {
  receive_script=$receive_file_script
  look_at_file "$destination"
  [ ! -e "$path" ] || expect_readable_file
  if [ "$(fingerprint_of "$source")" = "$(fingerprint_of "$path")" ]; then
    settle_attributes
  else
    prepare_to_write
    change "write $path" write_copy
  fi
}

expect_destination_outside() {
  case $(print_real_path "$destination/.") in
    "$(cd -P "$source" && pwd)"/*/.) refuse "cannot copy $source into itself" ;;
  esac
}

copy_folder() {
  receive_script=$receive_tree_script
  [ -z "$mode$owner$validate" ] || refuse "$source is a folder, and \`mode\`, \`owner\` and \`validate\` are for a file"
  expect_reachable "$destination"
  expect_destination_outside
  exists "$destination" || expect_makeable "$destination"
  ! exists "$destination" || [ -d "$destination" ] || refuse_missing "$destination is not a directory"
  list_tree "$source"
  survey_tree "$destination" '' ''
  [ "$preserve" = true ] || tree_needs=$(printf '%s\n' "$tree_needs" | awk -F '\t' '$7 != "attributes"')
  [ -n "$(needed_paths content comparison making attributes)" ] || return 0
  keep_what_tree_replaces "$destination"
  change "copy $source to $destination" copy_tree "$source" "$destination" '' ''
}

expect_reachable "$source"
[ -e "$source" ] || refuse_missing "$source does not exist"
[ -r "$source" ] || refuse_closed "cannot read $source"
if [ -d "$source" ]; then
  copy_folder
elif [ -f "$source" ]; then
  copy_file
else
  refuse "$source is neither a regular file nor a folder"
fi
