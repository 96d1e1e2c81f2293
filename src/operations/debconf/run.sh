. ../../../templates/host/system/administration.sh

# ask_debconf COMMAND prints the answer. False for a question that it does not know.
ask_debconf() {
  local reply
  reply=$(printf '%s\n' "$1" | DEBCONF_NOWARNINGS=yes debconf-communicate "$package" 2>/dev/null)
  case $reply in
    '0 '* | 0) printf '%s\n' "${reply#0}" | cut -c2- ;;
    *) return 1 ;;
  esac
}

set_answer() {
  [ "$unseen" = true ] && set -- --unseen
  printf '%s %s %s %s\n' "$package" "$question" "$type" "$answer" | debconf-set-selections "$@"
}

name_reversal() {
  if [ -z "$is_known" ]; then
    not_reversible "debconf did not know $question before"
  elif [ "$type" = password ]; then
    reversed_by debconf package "$package" question "$question" type "$type" ${old_answer:+password "$old_answer"}
  else
    reversed_by debconf package "$package" question "$question" type "$type" ${old_answer:+value "$old_answer"}
  fi
}

expect_form package "$package" '[^[:space:]#]+' "a package's name"
expect_form question "$question" '[^[:space:]#]+' 'a name such as tzdata/Areas'
[ -z "$value" ] || [ -z "$password" ] || refuse "\`value\` and \`password\` are both given" 'keep one'
answer=$value$password
case $answer in
  *"$newline"* | *\\) refuse 'the answer has several lines, or ends in a backslash' ;;
esac
need_programs debconf-communicate debconf-set-selections
need_root "read the answer to $question"

request="GET $question" is_known=yes
[ "$type" != seen ] || request="FGET $question seen"
old_answer=$(ask_debconf "$request") || is_known=''
[ -z "$is_known" ] || [ "$old_answer" != "$answer" ] || exit 0
name_reversal
change "answer $question" set_answer
