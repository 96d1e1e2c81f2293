# Looks for what a run will need of this host, and changes nothing.
#
# $__scc_wants has four quoted words for each want: ACCOUNT KIND EXCUSE VALUE. Only those of $__scc_account count here.
#   program  VALUE is a name, or several with | between, of which one is enough
#   tree     a folder will be sent
#   upload   VALUE is the size in KiB, a space, and the destination, which is empty for an operation's temporary folder
# A want with an EXCUSE is no fault if it is not met, and the excuse says why.
#
# It prints a line for each finding: `programs` or `room`, a space, `ok`, `failed` or `unknown`, a space, and a message.
PATH=$PATH:/usr/sbin:/sbin
export LC_ALL=C
set -f

. ./programs.sh
. ./room.sh

# tell_lack CHECK MESSAGE, of the want at hand.
tell_lack() {
  if [ -n "$excuse" ]; then
    echo_line "$1 unknown $2, but $excuse"
  else
    echo_line "$1 failed $2"
  fi
}

# A path may hold a newline.
echo_line() {
  line=$1
  while [ "$line" != "${line#*"$newline"}" ]; do
    line="${line%%"$newline"*}?${line#*"$newline"}"
  done
  printf '%s\n' "$line"
}

# each_want FUNCTION calls it with the KIND and the VALUE of each.
each_want() {
  visitor=$1
  eval "set -- ${__scc_wants?}"
  while [ $# -gt 0 ]; do
    excuse=$3
    [ "$1" != "${__scc_account?}" ] || "$visitor" "$2" "$4"
    shift 4
  done
}

look_for_want() {
  case $1 in
    program) look_for_program "$2" ;;
    tree) for tree_program in awk tr xargs tar find; do look_for_program "$tree_program"; done ;;
    upload) look_for_room "${2%% *}" "${2#* }" ;;
  esac
}

look_if_sure() {
  [ -n "$excuse" ] || look_for_want "$@"
}

look_if_excused() {
  [ -z "$excuse" ] || look_for_want "$@"
}

newline='
'
each_want add_to_total
# What is sure comes first, so that an upload which may not happen takes no room from it.
each_want look_if_sure
each_want look_if_excused
