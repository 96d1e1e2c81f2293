. ../../../templates/host/system/accounts.sh

add_group() {
  [ -z "$gid" ] || [ -n "$shares_number" ] || expect_free_number group "$gid"
  need_root "add the group $name"
  reversed_by group name "$name" state absent
  change "add the group $name" "${accounts}_add_group" "$name" "$gid" "${system#false}"
}

renumber_group() {
  [ -n "$shares_number" ] || expect_free_number group "$gid"
  need_root "change the group $name"
  reversed_by group name "$name" gid "$old_gid"
  change "set the gid of $name to $gid" "${accounts}_renumber_group" "$name" "$gid"
}

reverse_membership() {
  ! look_up passwd "$1" >/dev/null || reversed_by user name "$1" groups "$name"
}

remove_group() {
  local users
  users=$(users_of_main_group "$old_gid")
  [ -z "$users" ] || refuse_missing "$name is the main group of $(joined "$users"), so it cannot be removed"
  need_root "remove the group $name"
  # Reversals run from the last to the first, and the members are to come back in their order.
  each_item "$(part_of "$entry" 4 | awk -F, '{ for (at = NF; at > 0; at--) print $at }')" reverse_membership
  reversed_by group name "$name" gid "$old_gid"
  change "remove the group $name" "${accounts}_remove_group" "$name"
}

expect_account_name name "$name"
shares_number=${shared_gid#false}
choose_account_tools
entry=$(look_up group "$name")
find_part "$entry" 3
old_gid=$found_part

if [ "$state" = absent ]; then
  [ -z "$entry" ] || remove_group
elif [ -z "$entry" ]; then
  add_group
elif [ "${gid:-$old_gid}" != "$old_gid" ]; then
  renumber_group
fi
