# The account's home. It is filled under another name, so that an interrupted run leaves none that is half made.

# Sets `home_folder`, which is $home without a / at its end, and `unfinished_home`.
locate_home() {
  home_folder=$home
  while [ "$home_folder" != "${home_folder%?/}" ]; do
    home_folder=${home_folder%/}
  done
  unfinished_home=${home_folder%/*}/.scc-home-$name
}

# An unfinished home shows that the run which added the account got no further.
needs_home() {
  ! exists "$home_folder" || return
  [ "$create_home" = true ] || { [ -z "$create_home" ] && [ -d "$unfinished_home" ]; }
}

begin_home() {
  (umask 022 && mkdir -p "${home_folder%/*}/") && rm -rf "$unfinished_home" && mkdir -m 700 "$unfinished_home"
}

finish_home() {
  { [ ! -d /etc/skel ] || cp -RPp /etc/skel/. "$unfinished_home"; } && chmod "$(mode_of_homes)" "$unfinished_home" &&
    chown -hR "$(part_of "$(look_up passwd "$name")" 3,4)" "$unfinished_home" &&
    mv "$unfinished_home" "$home_folder" && relabel_home
}

# make_home [COMMAND...] runs the command, which adds the account, once the home has been begun.
make_home() {
  begin_home || return
  "$@" && finish_home && return
  look_up passwd "$name" >/dev/null || rm -rf "$unfinished_home"
  return 1
}

# SELinux would keep sshd out of a home with the label of its first name.
relabel_home() {
  ! has_program restorecon || restorecon -R "$home_folder" || true
}

# As `useradd` chooses it.
mode_of_homes() {
  local settings mode mask
  settings=$(print_file /etc/login.defs)
  mode=$(printf '%s\n' "$settings" | awk '$1 == "HOME_MODE" { print $2 }')
  mask=$(printf '%s\n' "$settings" | awk '$1 == "UMASK" { print $2 }')
  printf '%s\n' "${mode:-$(printf %o $((0777 & ~0${mask:-22})))}"
}
