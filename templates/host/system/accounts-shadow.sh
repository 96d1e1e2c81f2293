# Changes accounts with the tools of shadow, which most systems have.
# In: $shares_number, which is not empty if another may have the same uid or gid.

# shadow_add_group NAME GID SYSTEM, where the last two may be empty.
shadow_add_group() {
  groupadd ${2:+-g "$2"} ${2:+${shares_number:+-o}} ${3:+-r} "$1"
}

shadow_remove_group() {
  groupdel "$1"
}

# shadow_renumber_group NAME GID
shadow_renumber_group() {
  groupmod -g "$2" ${shares_number:+-o} "$1"
}

# shadow_add_user NAME UID GID SYSTEM HOME SHELL COMMENT. With no GID it gets a group of its own name.
shadow_add_user() {
  local own_group=-U
  [ -z "$3" ] || own_group=-N
  useradd -M "$own_group" ${2:+-u "$2"} ${2:+${shares_number:+-o}} ${3:+-g "$3"} ${4:+-r} -d "$5" \
    ${6:+"--shell=${6# }"} ${7:+-c "$7"} "$1"
}

# shadow_remove_user NAME WITH_HOME BY_FORCE
shadow_remove_user() {
  userdel ${2:+-r} ${3:+-f} "$1"
}

# shadow_set_user NAME uid|gid|comment|home|shell VALUE
shadow_set_user() {
  if [ "$2" = uid ]; then usermod --uid "$3" ${shares_number:+-o} "$1"; else usermod "--$2" "$3" "$1"; fi
}

# shadow_move_home NAME OLD NEW
shadow_move_home() {
  usermod --home "$3" --move-home "$1"
}

shadow_lock_password() {
  usermod --lock "$1"
}

shadow_unlock_password() {
  usermod --unlock "$1"
}

# shadow_set_age NAME 4|5|8 DAYS, by the field's place in /etc/shadow. No DAYS is no limit.
shadow_set_age() {
  case $2 in
    4) chage --mindays "${3:--1}" "$1" ;;
    5) chage --maxdays "${3:--1}" "$1" ;;
    8) chage --expiredate "${3:--1}" "$1" ;;
  esac
}

# shadow_set_password NAME HASH. `usermod` would show the hash among its arguments.
shadow_set_password() {
  printf '%s:%s\n' "$1" "$2" | chpasswd -e
}

# shadow_join USER GROUP
shadow_join() {
  gpasswd -a "$1" "$2"
}

# shadow_leave USER GROUP
shadow_leave() {
  gpasswd -d "$1" "$2"
}

shadow_folder_of_homes() {
  useradd -D | sed -n 's/^HOME=//p'
}
