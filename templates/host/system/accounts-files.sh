# Changes accounts on a BusyBox system, with the same functions as accounts-shadow.sh. BusyBox has no tool that alters
# an account, and some builds have none that adds one, so the files are edited as its own tools do it.
# shellcheck disable=SC2016 # The single quotes hold awk.

# edit_accounts FILE NAME VALUE AWK rewrites /etc/FILE, if the system has it. The awk has `name` and `value`.
# The new text goes to FILE+, which is also BusyBox's lock.
edit_accounts() {
  local file="/etc/$1" tries=0
  [ -e "$file" ] || return 0
  until (set -C && umask 077 && : >"$file+") 2>/dev/null; do
    [ -e "$file+" ] || : >"$file+" || return
    [ $((tries += 1)) -le 10 ] || fail "another program is changing $file; if none is, remove $file+"
    sleep 1
  done
  examine "$file"
  name=$2 value=$3 awk -F: -v OFS=: 'BEGIN { name = ENVIRON["name"] ""; value = ENVIRON["value"] "" }'"$4" "$file" |
    cat >"$file+" && [ -s "$file+" ] && chown "$found_owner" "$file+" && chmod "$found_mode" "$file+" &&
    mv -f "$file+" "$file" && return
  rm -f "$file+"
  return 1
}

# put_entry FILE NAME REST replaces what an interrupted change may have left.
put_entry() {
  edit_accounts "$1" "$2" "$3" '$1 != name; END { print name, value }'
}

# drop_entry FILE NAME
drop_entry() {
  edit_accounts "$1" "$2" '' '$1 != name'
}

# set_part FILE NAME NUMBER VALUE
set_part() {
  edit_accounts "$1" "$2" "$4" '$1 == name { $'"$3"' = value } 1'
}

# free_number SYSTEM prints one that no user and no group has.
free_number() {
  local first=1000 last=60000
  [ -z "$1" ] || first=100 last=999
  awk -F: -v number=$first -v last=$last '{ is_taken[$3] = 1 }
    END { while (number in is_taken) number++; if (number > last) exit 1; print number }' /etc/passwd /etc/group ||
    fail "no number from $first to $last is free"
}

today() {
  echo $(($(date +%s) / 86400))
}

# In each of these, the file that shows whether a thing exists comes last, so that a second run finishes the work.
files_add_group() {
  local number="$2"
  [ -n "$number" ] || number=$(free_number "$3") || return
  put_entry gshadow "$1" '!::' && put_entry group "$1" "x:$number:"
}

files_remove_group() {
  drop_entry gshadow "$1" && drop_entry group "$1"
}

files_renumber_group() {
  edit_accounts passwd "$(part_of "$(look_up group "$1")" 3)" "$2" '$4 == name { $4 = value } 1' &&
    set_part group "$1" 3 "$2"
}

# A password of `*` matches none. With `!`, an sshd without PAM would refuse the account's keys too.
files_add_user() {
  local user_number="$2" group_number="$3" ageing=0:99999:7
  # As with `useradd`, a system account's password does not age.
  [ -z "$4" ] || ageing=::
  [ -n "$user_number" ] || user_number=$(free_number "$4") || return
  if [ -z "$group_number" ]; then
    group_number=$user_number
    ! look_up group "$group_number" >/dev/null || group_number=$(free_number "$4") || return
    files_add_group "$1" "$group_number" "$4" || return
  fi
  put_entry shadow "$1" "*:$(today):$ageing:::" &&
    put_entry passwd "$1" "x:$user_number:$group_number:$7:$5:$(printf %s "${6:-/bin/sh}" | sed 's/^ //')"
}

files_remove_user() {
  local own_group
  [ -z "$2" ] || rm -rf "$(part_of "$(look_up passwd "$1")" 6)" "/var/mail/$1" || return
  own_group="$1:*:$(part_of "$(look_up passwd "$1")" 4):"
  files_leave "$1" '' && drop_entry shadow "$1" && drop_entry passwd "$1" || return
  # shellcheck disable=SC2254 # It is a pattern.
  case $(look_up group "$1") in
    $own_group) [ -n "$(users_of_main_group "$(part_of "$own_group" 3)")" ] || files_remove_group "$1" ;;
  esac
}

# users_of_main_group GID
users_of_main_group() {
  awk -F: -v number="$1" '$4 == number { print $1 }' /etc/passwd
}

files_set_user() {
  case $2 in
    uid) give_home_to "$1" "$3" && set_part passwd "$1" 3 "$3" ;;
    gid) set_part passwd "$1" 4 "$3" ;;
    comment) set_part passwd "$1" 5 "$3" ;;
    home) set_part passwd "$1" 6 "$3" ;;
    shell) set_part passwd "$1" 7 "$3" ;;
  esac
}

# give_home_to NAME UID does as `usermod` does: only in a home that is the user's own.
give_home_to() {
  local user_home
  user_home=$(part_of "$(look_up passwd "$1")" 6)
  [ -d "$user_home" ] && is_owned_by "$user_home" "$1" '' || return 0
  find_at "$user_home" -depth -xdev -user "$1" -exec chown -h "$2" {} +
}

files_set_password() {
  [ -e /etc/shadow ] || fail 'the host has no /etc/shadow'
  edit_accounts shadow "$1" "$2" '$1 == name { $2 = value; $3 = '"$(today)"' } 1'
}

files_move_home() {
  mv "$2" "$3" && set_part passwd "$1" 6 "$3"
}

files_lock_password() {
  edit_accounts shadow "$1" '' '$1 == name { $2 = "!" $2 } 1'
}

files_unlock_password() {
  edit_accounts shadow "$1" '' '$1 == name { sub(/^!/, "", $2) } 1'
}

files_set_age() {
  set_part shadow "$1" "$2" "$3"
}

files_join() {
  local file
  for file in gshadow group; do
    edit_accounts "$file" "$2" "$1" '$1 == name && !index("," $4 ",", "," value ",") { $4 = $4 ($4 == "" ? "" : ",") value } 1' ||
      return
  done
}

# With no GROUP, it leaves them all.
files_leave() {
  local file
  for file in gshadow group; do
    edit_accounts "$file" "$2" "$1" '(name == "" || $1 == name) && (at = index("," $4 ",", "," value ",")) {
      $4 = substr($4, 1, at - 1) substr($4, at + length(value) + 1)
      sub(/,$/, "", $4)
    } 1' || return
  done
}

files_folder_of_homes() {
  echo /home
}
