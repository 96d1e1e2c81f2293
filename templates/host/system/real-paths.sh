# For root, in folders whose owner may put a link in the place of anything at any moment. Each path is absolute and
# has no link in it, and each function checks where it has arrived after it has got there.

# enter_real_folder PATH
enter_real_folder() {
  cd -P "$1" || return
  [ "$PWD" = "$1" ] || fail "$1 is or is behind a link, which is not followed"
}

# print_real_file PATH prints nothing for a missing one. Only Linux can say which file has been opened.
# shellcheck disable=SC2094 # Nothing is written.
print_real_file() {
  [ -e "$1" ] || [ -L "$1" ] || return 0
  [ -f "$1" ] || fail "$1 is not a regular file"
  {
    if [ -L "$1" ] || { [ -d /proc/self/fd ] && [ "$(readlink /proc/self/fd/3)" != "$1" ]; }; then
      fail "$1 is or is behind a link, which is not followed"
    fi
    cat <&3
  } 3<"$1"
}
