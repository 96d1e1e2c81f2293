# For an operation that gives one regular file its content, and the fields `mode` and `owner`.
# shellcheck disable=SC3043 # Operations may use `local`.
# shellcheck disable=SC2154 # The fields and the script arrive as variables.
. ../files/foresight.sh
. ./file-scripts.sh

# look_at_file PATH sets $path to the file that it leads to, which may be missing. $is_settled is not empty if that
# surely has its mode and owner.
look_at_file() {
  local followed
  expect_reachable "$1"
  path=$1 is_settled=''
  if has_attributes "$1" "$mode" "$owner_user" "$owner_group"; then
    is_settled=yes
  else
    expect_accounts "$owner_user" "$owner_group"
  fi
  if [ -L "$1" ]; then
    followed=$(follow_links 2>&1) || refuse_after_tool "cannot follow the link $1" "$followed"
    follow_links
  fi
  [ ! -e "$path" ] || [ -f "$path" ] || refuse_missing "$1 is not a regular file"
}

expect_readable_file() {
  [ -r "$path" ] || refuse_closed "cannot read $path"
}

# Foresees what would stop `put_content`, and keeps the old file.
prepare_to_write() {
  if [ ! -e "$path" ]; then
    expect_makeable "$path"
  elif ! can_replace_file "$path"; then
    refuse_closed "cannot write $path"
  fi
  [ -z "$owner_user" ] || expect_own_attributes
  keep_old "$path"
}

expect_own_attributes() {
  can_set_attributes "$path" "$owner_user" || refuse_closed "cannot set the owner or mode of $path"
}

# put_content [NAME=VALUE...] makes its input the file's content. The words are further inputs of receive-file.sh.
put_content() {
  run_file_script "$receive_script" destination="$path" mode="$mode" user="$owner_user" group="$owner_group" \
    encoding=raw size= digest= source_mode= append= is_fetch= "$@" >/dev/null
}

# For a file whose content is right.
settle_attributes() {
  [ -z "$is_settled" ] || return 0
  examine "$path"
  if ! is_owned_by "$path" "$owner_user" "$owner_group"; then
    expect_own_attributes
    keep_attributes "$path"
    change "give $path to $owner" give_to_owner
  fi
  if [ $((0${mode:-$found_mode})) -ne $((0$found_mode)) ]; then
    expect_own_attributes
    keep_attributes "$path"
    change "set the mode of $path to $mode" chmod "$mode" "$path"
  fi
}

# chown clears the setuid bit.
give_to_owner() {
  chown "$owner" "$path" && chmod "${mode:-$found_mode}" "$path"
}
