# The file systems that can hold files.

fact_mounts() {
  [ -r /proc/self/mounts ] || return 0
  echo 'mounts list'
  # A share whose server is gone never answers.
  patience=''
  ! has_program timeout || patience='timeout -s KILL 5'
  while read -r source path type options _; do
    # Looking at an automounter's folder would mount it.
    [ "$type" != autofs ] || continue
    path=$(unescaped "$path")
    set -- path "s$path" source "s$(unescaped "$source")" type "s$type" options "c$options"
    if ! sizes=$($patience stat -f -c '%S %b %a' "$path" 2>/dev/null </dev/null); then
      row "$@"
      continue
    fi
    block_size=${sizes%% *} free_blocks=${sizes##* }
    blocks=${sizes#* }
    blocks=${blocks% *}
    # The kernel's own, such as /proc, have no blocks.
    [ "$blocks" = 0 ] ||
      row "$@" size_mb "n$((blocks * block_size / 1048576))" free_mb "n$((free_blocks * block_size / 1048576))"
  done </proc/self/mounts
}

# The kernel writes a space and a backslash in octal. A tab and a newline stay so, since they would end the cell.
unescaped() {
  case $1 in
    *\\*) printf '%s\n' "$1" | sed 's/\\040/ /g; s/\\043/#/g; s/\\134/\\/g' ;;
    *) printf '%s\n' "$1" ;;
  esac
}
