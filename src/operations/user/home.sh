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
  local model="${skeleton:-/etc/skel}"
  { [ ! -d "$model" ] || cp -RPp "$model/." "$unfinished_home"; } &&
    chmod "${home_mode:-$(mode_of_homes)}" "$unfinished_home" &&
    chown -hR "$(uid_and_gid)" "$unfinished_home" &&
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

must_move_home() {
  [ "$move_home" = true ] && [ -n "$home" ] && ! exists "$home" && [ -d "$(part_of "$entry" 6)" ]
}

move_home_now() {
  local old_home
  old_home=$(part_of "$entry" 6)
  need_root "move the home of $name"
  reversed_by user name "$name" home "$old_home" move_home true
  change "move the home of $name to $home" "${accounts}_move_home" "$name" "$old_home" "$home"
}

# Before it goes with its account. Many of the system's accounts have a shared folder such as / or /bin as theirs.
keep_home() {
  local old_home
  old_home=$(part_of "$entry" 6)
  [ -d "$old_home" ] || return 0
  if ! is_owned_by "$old_home" "$name" '' || holds_login_home "$old_home"; then
    refuse "$old_home is not $name's own, so it is not removed" "leave out \`remove_home\`"
  fi
  keep_old "$old_home"
}
