# Users and groups: looking them up, and changing them through the functions `${accounts}_ACTION`.
. ./administration.sh
. ./accounts-look.sh
. ./accounts-shadow.sh
. ./accounts-files.sh

# shellcheck disable=SC2034 # The operations call through it.
choose_account_tools() {
  if has_program useradd && has_program usermod; then
    accounts=shadow
  elif [ "$(uname -s)" = Linux ] && has_program busybox; then
    accounts=files
  else
    need_programs useradd usermod
  fi
}

# expect_account_name FIELD NAME
expect_account_name() {
  case ${2%\$} in
    *[!A-Za-z0-9_.-]* | [.-]*) ;;
    *[A-Za-z_]*) return 0 ;;
  esac
  refuse_form "$1" "$2" 'a name of letters, digits, _, . and -'
}

# find_part ENTRY NUMBER sets `found_part`.
find_part() {
  local rest="$1:" number="$2"
  while [ $((number -= 1)) -gt 0 ]; do
    rest=${rest#*:}
  done
  found_part=${rest%%:*}
}

# part_of ENTRY NUMBER
part_of() {
  find_part "$1" "$2"
  printf '%s\n' "$found_part"
}

# expect_free_number passwd|group NUMBER
expect_free_number() {
  local holder
  holder=$(look_up "$1" "$2") || return 0
  refuse_missing "the number $2 belongs to ${holder%%:*} already"
}
