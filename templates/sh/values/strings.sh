# shellcheck shell=sh
# Functions and methods of text. Positions count UTF-16 code units, as in every other target.

text_method() { run_awk "$_awk_unicode$_awk_strings" "$@"; }

# The member of a value that may be text.
text_member() {
  case $1 in
    s*) ;;
    *) member "$@"; return ;;
  esac
  case $2 in
    length) case $1 in *[![:print:]]*) text_method length "${1#s}" ;; *) _r=n$((${#1} - 1)) ;; esac ;;
    '' | *[!0-9]*) _r='' ;;
    *) text_method at "${1#s}" "$2" ;;
  esac
}

# untyped_member VALUE KEY WHAT, where KEY is a value too. A position counts by its size: 1.0 and "01" are 1.
untyped_member() {
  _r=$2
  case $1 in t*) as_text "$3" && member "$1" "$_r"; return ;; esac
  case $2 in n*) to_number "$2" "$3" ;; *) as_text "$3" ;; esac || return
  case $_r in '' | *[!0-9.]* | .* | *.) ;; *) is_decimal "$_r" ;; esac
  text_member "$1" "$_r"
}

call_trim() {
  case $1 in '' | [[:graph:]] | [[:graph:]]*[[:graph:]]) _r=s$1 ;; *) text_method trim "$1" ;; esac
}

# call_case TABLE TEXT, with a table from the compiler's own Unicode data.
call_case() { run_awk "$_awk_unicode$_awk_letter_case" "$@"; }

call_base64() { run_awk "$_awk_encode"'function main() { give("s" base64(A[1])) }' "$1"; }

call_from_base64() { run_awk "$_awk_from_base64" "$1"; }

# sha256_of is the function with which the script checks itself.
call_sha256() {
  _r=$(printf %s "$1" | sha256_of) || fail 'the hash could not be made' || return
  _r=s${_r%% *}
}

call_encode_uri() { run_awk "$_awk_encode"'function main() { give("s" percent(A[1], "-_.!~*()" Q)) }' "$1"; }

call_words() {
  local _all=''
  case $1 in l*) eval "set -- ${1#l}" ;; esac
  for _r; do
    as_text 'the argument of words' || return
    _all="$_all $_r"
  done
  text_method words "$_all"
}

starts_with() {
  case $1 in "$2"*) _r=btrue ;; *) _r=bfalse ;; esac
}

ends_with() {
  case $1 in *"$2") _r=btrue ;; *) _r=bfalse ;; esac
}

call_sql() {
  replace_all "$1" "'" "''"
  _r="s'$_r'"
}
