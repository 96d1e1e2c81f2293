# shellcheck disable=SC2154 # look.sh sets `newline`.
# Sizes are in KiB. `claims` has a line for each upload that was counted: its size, and where its file system is mounted.
total_size=0 claims='' destinations_seen=''

add_to_total() {
  [ "$1" != upload ] || total_size=$((total_size + ${2%% *}))
}

# look_for_room SIZE DESTINATION
look_for_room() {
  # A later upload to the same place replaces the earlier one.
  case $destinations_seen in
    *"$newline$1 $2$newline"*) return 0 ;;
  esac
  destinations_seen=$destinations_seen$newline$1\ $2$newline
  find_destination "$2"
  if ! measure_file_system "$destination"; then
    echo_line "room unknown df cannot tell the room for $destination"
    return
  fi
  # Measuring what is there already may be slow, and is mostly needless.
  if [ "$total_size" -le "$free" ]; then
    echo 'room ok '
    return
  fi
  present=0
  [ -z "$2" ] || measure_present "$destination"
  growth=$(($1 > present ? $1 - present : 0))
  subtract_claims
  lack="$(shown_size "$1") must go to $destination, and $mount_point has $(shown_size "$free") $room_word"
  if [ "$growth" -gt "$free" ]; then
    tell_lack room "$lack"
    return
  fi
  claims=$claims$growth\ $mount_point$newline
  if [ "$1" -gt "$free" ]; then
    echo_line "room unknown $lack, but what is there already may be the same"
  else
    echo 'room ok '
  fi
}

find_destination() {
  case $1 in
    '')
      for destination in "${TMPDIR-}" /var/tmp /tmp; do
        [ ! -d "$destination" ] || [ ! -w "$destination" ] || break
      done
      ;;
    /*) destination=$1 ;;
    \~ | \~/*) destination=$HOME${1#?} ;;
    *) destination=$PWD/$1 ;;
  esac
}

# measure_file_system PATH sets $free and $mount_point, by the nearest part of the path that exists.
measure_file_system() {
  existing=$1
  while [ -n "$existing" ] && [ ! -e "$existing" ]; do
    existing=${existing%/*}
  done
  usage=$(df -Pk "${existing:-/}" 2>/dev/null) || return
  # shellcheck disable=SC2086
  set -- ${usage#*"$newline"}
  # The name of the device may have spaces, and the percentage follows the three sizes.
  while [ $# -gt 5 ] && [ "$5" = "${5%\%}" ]; do shift; done
  case $2$3$4 in
    '' | 0* | *[!0-9]*) return 1 ;;
  esac
  free=$4
  # Root may also fill the blocks that are kept from other users.
  [ "$(id -u)" != 0 ] || free=$(($2 - $3))
  shift 5
  mount_point=$*
}

measure_present() {
  [ -e "$1" ] || return 0
  present=$(du -sHk "$1" 2>/dev/null)
  present=${present%%[!0-9]*}
  present=${present:-0}
}

subtract_claims() {
  room_word=free
  rest=$claims
  while [ -n "$rest" ]; do
    claim=${rest%%"$newline"*} rest=${rest#*"$newline"}
    if [ "${claim#* }" = "$mount_point" ] && [ "${claim%% *}" -gt 0 ]; then
      free=$((free - ${claim%% *})) room_word='free after the other uploads'
    fi
  done
}

shown_size() {
  if [ "$1" -lt 10240 ]; then echo "$1 KiB"; else echo "$(($1 / 1024)) MiB"; fi
}
