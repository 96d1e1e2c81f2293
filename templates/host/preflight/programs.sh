programs_seen=' '

# look_for_program NAME|NAME...
look_for_program() {
  case $programs_seen in
    *" $1 "*) return 0 ;;
  esac
  programs_seen="$programs_seen$1 "
  choices=$1\| missing=''
  while [ -n "$choices" ]; do
    if command -v "${choices%%|*}" >/dev/null 2>&1; then
      echo 'programs ok '
      return
    fi
    missing=${missing:+$missing or }${choices%%|*} choices=${choices#*|}
  done
  tell_lack programs "the program $missing is not installed"
}
