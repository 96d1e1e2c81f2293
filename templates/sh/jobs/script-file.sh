# shellcheck shell=sh
# Reads `_job_file` into `_text`: as text if it is that, and otherwise as a printf format.
# needs: tr cmp
read_script_file() {
  local _line=''
  if [ ! -f "$_job_file" ] || [ ! -r "$_job_file" ]; then fail "cannot read the script \`$_job_file\`" || return; fi
  _form=text
  case $(od -An -N2 -tx1 <"$_job_file" | tr -d ' ') in
    fffe)
      _text=$(iconv -f UTF-16 -t UTF-8 <"$_job_file" 2>/dev/null && echo .) ||
        fail "the script \`$_job_file\` is saved as UTF-16, and iconv is not here to convert it" 'save it as UTF-8' || return
      ;;
    *)
      # shellcheck disable=SC2094
      if tr -d '\000' <"$_job_file" | cmp -s - "$_job_file"; then _text=$(cat <"$_job_file" && echo .); else _form=bytes; fi
      ;;
  esac
  if [ "$_form" = text ]; then
    as_saved_on_unix
    _line=${_text%%"$_nl"*}
  else
    _text=$(od -An -v -to1 <"$_job_file" | sed 's/  */\\/g; s/\\$//' | tr -d '\n')
    _line=$(dd bs=512 count=1 <"$_job_file" 2>/dev/null | tr '\000' '\001' | sed q)
  fi
  [ -n "$_interpreter" ] || choose_interpreter "$_line"
}

# Only a text whose every line ends in CRLF, or in CR, loses them: anywhere else a CR may be data.
as_saved_on_unix() {
  local _saved="$_text"
  _text=${_text#"$(printf '\357\273\277')"}
  case $_nl$_text in
    *[!"$_cr"]"$_nl"*) ;;
    *"$_cr$_nl"*) _text=$(printf '%s\n' "$_text" | sed "s/$_cr\$//") ;;
    *"$_cr"*) _text=$(printf '%s' "$_text" | tr '\r' '\n') ;;
  esac
  [ "$_text" = "$_saved" ] ||
    log warn "${_job_file##*/} was saved on Windows or an old Mac: it runs as UTF-8 with LF line ends"
  _text=${_text%.}
}

# As the kernel reads the first line: a program and at most one argument.
choose_interpreter() {
  local _program='' _argument=''
  case $1 in
    '#!'*[!\ ]*) ;;
    *) [ "$_form" != bytes ] || _form=compiled; return 0 ;;
  esac
  # shellcheck disable=SC2086
  set -- "${1#??}" ${1#??}
  _program=$2 _argument=${1#*"$2"}
  _argument=${_argument#"${_argument%%[!\ "$_tab"]*}"}
  _argument=${_argument%"${_argument##*[!\ "$_tab$_cr"]}"}
  quote "${_program%"$_cr"}"
  _interpreter=$_r
  [ -z "$_argument" ] || { quote "$_argument" && _interpreter="$_interpreter $_r"; }
}
