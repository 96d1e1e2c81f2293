# Lets a command of the user's judge a file before it is put in place.
#   validate  optional: shell code, which gets the candidate as $1

# validate_candidate FILE NAME, where NAME takes the place of the temporary name in what the command says.
validate_candidate() {
  [ -n "${validate-}" ] || return 0
  validating_shell='sh'
  ! has_program bash || validating_shell=bash
  # The code holds values, so it is kept out of the list of processes.
  verdict=$(
    unset LC_ALL
    printf '{\n%s\n} </dev/null\n' "$validate" | "$validating_shell" -es -- "$1" 2>&1
  ) && return
  verdict_code=$? unread=$(printf '%s\n' "$verdict" | tr -d '\r' | sed -e '/^$/d' -e '11,$d' -e '$!s/$/; /' | tr -d '\n')
  verdict=''
  while [ "$unread" != "${unread#*"$1"}" ]; do
    verdict=$verdict${unread%%"$1"*}$2
    unread=${unread#*"$1"}
  done
  verdict=$verdict$unread
  fail "\`validate\` ended with exit code $verdict_code${verdict:+: ${verdict%; }}"
}
