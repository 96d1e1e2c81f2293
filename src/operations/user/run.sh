. ../../../templates/host/system/accounts.sh
. ../../../templates/host/system/real-paths.sh
. ../../../templates/host/system/settings-file.sh
. ./home.sh
. ./keys.sh
. ./password.sh

check_fields() {
  expect_account_name name "$name"
  [ -z "$home" ] || expect_entry_path home "$home"
  [ -z "${shell# }" ] || expect_entry_path shell "$shell"
  [ -z "$comment" ] || expect_form comment "$comment" '[^:]*' 'one line with no colon'
  check_password_fields
  check_keys
  [ -z "$group" ] || expect_group "$group"
  each_item "$groups" expect_group
  each_item "$remove_groups" expect_not_joined
}

# expect_entry_path FIELD PATH
expect_entry_path() {
  case $2 in
    [!/]* | *:* | *"$newline"*) refuse_form "$1" "$2" 'an absolute path with no colon' ;;
  esac
}

expect_group() {
  case $1 in
    -*) refuse "there is no group named $1" ;;
  esac
  look_up group "$1" >/dev/null || refuse_missing "there is no group named $1" "make it first, with \`group\`"
}

expect_not_joined() {
  ! has_line "$groups" "$1" || refuse "$1 is in both \`groups\` and \`remove_groups\`"
}

number_of_group() {
  part_of "$(look_up group "$1")" 3
}

uid_and_gid() {
  look_up passwd "$name" | cut -d: -f3,4
}

is_member_of() {
  case ,$(part_of "$(look_up group "$1")" 4), in
    *",$name,"*) return 0 ;;
    *) return 1 ;;
  esac
}

# The tools remove a user's namesake group with the user, though it may have been there first.
reverse_loss_of_own_group() {
  [ -z "$own_gid" ] || reversed_by group name "$name" gid "$own_gid"
}

add_account() {
  "${accounts}_add_user" "$name" "$uid" "${gid:-$own_gid}" "${system#false}" "$home" "$shell" "$comment"
}

add_user() {
  need_root "add the user $name"
  own_gid=$(number_of_group "$name")
  [ -z "$uid" ] || [ -n "$shares_number" ] || expect_free_number passwd "$uid"
  [ "$system" = true ] || create_home=${create_home:-true}
  home=${home:-$("${accounts}_folder_of_homes")/$name}
  locate_home
  ! needs_home || keep_old "$home_folder"
  reverse_loss_of_own_group
  reversed_by user name "$name" state absent
  if needs_home; then
    change "add the user $name" make_home add_account
  else
    change "add the user $name" add_account
  fi
}

# settle_part FIELD TOOL_FIELD NUMBER WANTED, where NUMBER is its place in the account's entry.
settle_part() {
  local old_value
  find_part "$entry" "$3"
  old_value=$found_part
  [ -n "$4" ] && [ "$4" != "$old_value" ] && [ "$4:$old_value" != ' :' ] || return 0
  need_root "change the user $name"
  [ "$1" != uid ] || [ -n "$shares_number" ] || expect_free_number passwd "$4"
  # No field may be empty, so a blank stands for no comment.
  [ "$1" != comment ] || old_value=${old_value:- }
  reversed_by user name "$name" "$1" "${old_value:-/bin/sh}" create_home false
  change "set the $2 of $name to $4" "${accounts}_set_user" "$name" "$2" "${4# }"
}

alter_user() {
  settle_part uid uid 3 "$uid"
  settle_part group gid 4 "$gid"
  settle_part comment comment 5 "$comment"
  if must_move_home; then
    move_home_now
    create_home=false
  else
    settle_part home home 6 "$home"
  fi
  settle_part shell shell 7 "$shell"
  find_part "$entry" 6
  home=${home:-$found_part}
  locate_home
  needs_home || return 0
  need_root "make the home $home"
  keep_old "$home_folder"
  change "make the home $home" make_home
}

join_group() {
  ! is_member_of "$1" || return 0
  set -- "$(part_of "$(look_up group "$1")" 1)"
  need_root "add $name to the group $1"
  reversed_by user name "$name" remove_groups "$1"
  change "add $name to the group $1" "${accounts}_join" "$name" "$1"
}

leave_group() {
  is_member_of "$1" 2>/dev/null || return 0
  set -- "$(part_of "$(look_up group "$1")" 1)"
  need_root "take $name out of the group $1"
  reversed_by user name "$name" groups "$1"
  change "take $name out of the group $1" "${accounts}_leave" "$name" "$1"
}

reverse_removal() {
  local old_shadow memberships was_system=true
  old_shadow=$(look_up shadow "$name")
  memberships=$(awk -F: -v name="$name" 'index("," $4 ",", "," name ",") { print $1 }' /etc/group)
  # Only an account that is not the system's has a range of numbers for containers, or a password that ages.
  [ -z "$(part_of "$old_shadow" 5)" ] || was_system=false
  [ -z "$(part_of "$old_shadow" 8)" ] || not_reversible "$name had a date of expiry, which is not set again"
  reverse_password "$(part_of "$old_shadow" 2)"
  set -- name "$name" uid "$(part_of "$entry" 3)" group "$(part_of "$entry" 4)" home "$(part_of "$entry" 6)"
  [ -z "$(part_of "$entry" 5)" ] || set -- "$@" comment "$(part_of "$entry" 5)"
  [ -z "$(part_of "$entry" 7)" ] || set -- "$@" shell "$(part_of "$entry" 7)"
  reversed_by user "$@" groups "$memberships" system "$was_system" create_home false
  reverse_loss_of_own_group
}

remove_user() {
  [ "$(part_of "$entry" 3)" != 0 ] || refuse "$name has the uid 0, and is never removed"
  [ "$name" != "${SUDO_USER-}" ] || refuse "$name is the login user, who is never removed"
  need_root "remove the user $name"
  own_gid=$(number_of_group "$name")
  reverse_removal
  [ "$remove_home" != true ] || keep_home
  change "remove the user $name" "${accounts}_remove_user" "$name" "${remove_home#false}" "${force#false}"
}

ensure_user() {
  gid=${group:+$(number_of_group "$group")}
  [ -z "$home$keys" ] || create_home=${create_home:-true}
  if [ -z "$entry" ]; then
    add_user
  else
    alter_user
  fi
  each_item "$groups" join_group
  each_item "$remove_groups" leave_group
  [ -z "$password_hash$raw_password" ] || settle_password
  [ -z "$locked" ] || [ -n "$password_hash$raw_password" ] || settle_lock
  settle_ageing
  [ -z "$keys" ] || settle_keys
}

check_fields
shares_number=${shared_uid#false}
choose_account_tools
entry=$(look_up passwd "$name")

if [ "$state" != absent ]; then
  ensure_user
elif [ -n "$entry" ]; then
  remove_user
fi
