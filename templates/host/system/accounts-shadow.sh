# Changes accounts with the tools of shadow, which most systems have.

# shadow_add_group NAME GID SYSTEM, where the last two may be empty.
shadow_add_group() {
  groupadd ${2:+-g "$2"} ${3:+-r} "$1"
}

shadow_remove_group() {
  groupdel "$1"
}

# shadow_renumber_group NAME GID
shadow_renumber_group() {
  groupmod -g "$2" "$1"
}

# shadow_add_user NAME UID GID SYSTEM HOME SHELL COMMENT. With no GID it gets a group of its own name.
shadow_add_user() {
  local own_group=-U
  [ -z "$3" ] || own_group=-N
  useradd -M "$own_group" ${2:+-u "$2"} ${3:+-g "$3"} ${4:+-r} -d "$5" ${6:+-s "$6"} ${7:+-c "$7"} "$1"
}

shadow_remove_user() {
  userdel "$1"
}

# shadow_set_user NAME uid|gid|comment|home|shell VALUE
shadow_set_user() {
  usermod "--$2" "$3" "$1"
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
