. ../../../templates/host/system/crontab.sh

has_crontab() {
  crontab_of_user -l >/dev/null 2>&1
}

name_reversal() {
  local file
  if file=$(file_of_crontab); then
    keep_old "$file"
  elif has_crontab; then
    reversed_by crontab user "$user" state present ${old_lines:+text "$old_lines"}
  else
    reversed_by crontab user "$user" state absent
  fi
}

if ! find_crontab_user; then
  [ "$state" = absent ] || refuse_missing "there is no user named $user"
  exit 0
fi
read_crontab
# Like the old lines, these lose the newlines at their end.
new_lines=$(printf '%s' "$text")

if [ "$state" = absent ]; then
  has_crontab || exit 0
  name_reversal
  change "remove the crontab of $user" crontab_of_user -r
elif [ "$new_lines" != "$old_lines" ] || ! has_crontab; then
  name_reversal
  change "set the crontab of $user" install_crontab "$new_lines"
fi
