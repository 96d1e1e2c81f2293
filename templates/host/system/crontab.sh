# A user's crontab. In: $user, which may be empty for the one whom the step acts as.
# shellcheck disable=SC2034 # The operations read `old_lines`.
. ./administration.sh

# Sets `user`, and `other_user` if `crontab` must be told. False if there is no such user.
find_crontab_user() {
  other_user=''
  [ "${user:=$(id -un)}" = "$(id -un)" ] || other_user=$user
  id -- "$user" >/dev/null 2>&1
}

crontab_of_user() {
  crontab ${other_user:+-u "$other_user"} "$@"
}

# A crontab that cannot be read must not pass for an empty one, which would then replace it.
read_crontab() {
  local complaint
  [ -z "$other_user" ] || need_root "read the crontab of $user"
  need_programs crontab
  old_lines=$(crontab_of_user -l 2>/dev/null) && return
  complaint=$(crontab_of_user -l 2>&1)
  case $complaint in
    *'no crontab for'* | *'No such file'*) ;;
    *) refuse_after_tool "cannot read the crontab of $user" "$complaint" ;;
  esac
}

# Prints the crontab's own file, which root can put back byte for byte. False for other users, and if there is none.
file_of_crontab() {
  local file
  for file in "/var/spool/cron/crontabs/$user" "/var/spool/cron/tabs/$user" "/var/spool/cron/$user"; do
    is_root && [ -f "$file" ] && printf '%s\n' "$file" && return
  done
}

# install_crontab LINES
install_crontab() {
  local complaints
  complaints=$(printf '%s' "${1:+$1$newline}" | crontab_of_user - 2>&1) && return
  joined "$complaints" '; '
  return 1
}
