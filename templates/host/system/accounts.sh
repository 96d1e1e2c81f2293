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
  expect_form "$1" "$2" '([0-9][A-Za-z0-9_.-]*)?[A-Za-z_][A-Za-z0-9_.-]*[$]?' 'a name of letters, digits, _, . and -'
}

# part_of ENTRY NUMBER
part_of() {
  printf '%s\n' "$1" | cut -d: -f"$2"
}

# expect_free_number passwd|group NUMBER
expect_free_number() {
  local holder
  holder=$(look_up "$1" "$2") || return 0
  refuse_missing "the number $2 belongs to ${holder%%:*} already"
}
