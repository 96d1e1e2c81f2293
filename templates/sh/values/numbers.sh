# shellcheck shell=sh
# Whole numbers of up to 18 digits. Others can be passed on and compared, and fail in arithmetic.

# True for the digits of a whole number, which it leaves in _r without blanks, a plus or leading zeros.
is_whole() {
  local _sign=''
  trim_blanks "$1"
  case $_r in -*) _sign=- _r=${_r#-} ;; *) _r=${_r#+} ;; esac
  case $_r in '' | *[!0-9]*) return 1 ;; esac
  while :; do
    case $_r in 0?*) _r=${_r#0} ;; *) break ;; esac
  done
  [ "$_r" = 0 ] || _r=$_sign$_r
}

# True for any decimal number, which it leaves in _r as JavaScript would print it.
is_decimal() {
  is_whole "$1" || { run_awk "$_awk_decimal" print "$1" && [ -n "$_r" ]; }
}

# in_decimal VALUE: a number keeps a file's own notation, such as 0x1F or 1_000, until its size is needed.
in_decimal() {
  _r=$1
  case $1 in n*_*) replace_all "$1" _ '' ;; esac
  case $_r in
    n0x*) _r=n$((${_r#n})) ;;
    n0o*) _r=n$((0${_r#n0o})) ;;
    n0b*) call_parse_int "${_r#n0b}" 2 ;;
  esac
}

beyond_shell() {
  fail "$1, which the shell target cannot compute with" 'build the scenario with --target node'
}

as_number() {
  case $_r in n*) in_decimal "$_r" && _r=${_r#n} ;; *) misfit "\`$1\`" 'a number' "$_r" 'convert text with `Number(…)`' ;; esac
}

as_integer() {
  as_number "$1" && is_decimal "$_r" || return
  case ${_r#-} in
    *[!0-9]*) beyond_shell "\`$1\` is the fraction $_r" ;;
    ???????????????????*) beyond_shell "\`$1\` has more than 18 digits" ;;
  esac
}

# to_number VALUE WHAT
to_number() {
  case $1 in [sn]*) in_decimal "$1" && is_decimal "${_r#?}" ;; *) false ;; esac || misfit "$2" 'a number' "$1"
}

# to_integer VALUE WHAT [LEAST [MOST]]
to_integer() {
  in_decimal "$1"
  case $1 in [sn]*) is_decimal "${_r#?}" ;; *) false ;; esac && is_whole "$_r" && [ "${#_r}" -le 16 ] ||
    misfit "$2" 'a whole number' "$1" || return
  if [ -n "${4-}" ]; then
    [ "$_r" -ge "$3" ] && [ "$_r" -le "$4" ] || fail "$2 must be from $3 to $4, not $_r"
  else
    [ "$_r" -ge "${3:-$_r}" ] || fail "$2 must be at least $3, not $_r"
  fi
}

# Gives -1, 0 or 1.
compare_numbers() {
  case $1$2 in *[_xob]*) in_decimal "n$1" && set -- "${_r#n}" "$2" && in_decimal "n$2" && set -- "$1" "${_r#n}" ;; esac
  if [ "${#1}" -le 18 ] && [ "${#2}" -le 18 ] && is_whole "$1" && set -- "$_r" "$2" && is_whole "$2"; then
    _r=$((($1 > _r) - ($1 < _r)))
  else
    run_awk "$_awk_decimal" compare "$1" "$2"
  fi
}

# compare A -lt|-le|-gt|-ge B
compare() { compare_numbers "$1" "$3" && truth test "$_r" "$2" 0; }

# calculate A OPERATOR B WHAT. floor, ceil, round and trunc are ways to divide.
calculate() {
  case $2 in
    % | floor | ceil | round | trunc) [ "$3" != 0 ] || fail "\`$4\` divides by zero" || return ;;
    '*') [ "$3" = 0 ] || [ "${1#-}" -le $((999999999999999999 / ${3#-})) ] || beyond_shell "\`$4\` has more than 18 digits" || return ;;
  esac
  case $2 in
    trunc) _r=$(($1 / $3)) ;;
    floor) _r=$(($1 / $3 - ($1 % $3 != 0 && ($1 < 0) != ($3 < 0)))) ;;
    ceil) _r=$(($1 / $3 + ($1 % $3 != 0 && ($1 < 0) == ($3 < 0)))) ;;
    round) calculate $((2 * $1 + $3)) floor $((2 * $3)) "$4" ;;
    '**') raise_to "$1" "$3" "$4" ;;
    '>>>') _r=$((($1 & 4294967295) >> ($3 & 31))) ;;
    '<<' | '>>') low_bits "$1" && eval "low_bits \$((_r $2 (\$3 & 31)))" ;;
    '&' | '|' | '^') eval "low_bits \$((\$1 $2 \$3))" ;;
    *)
      eval "_r=\$((\$1 $2 (\$3)))"
      [ "${_r#-}" -le 999999999999999999 ] || beyond_shell "\`$4\` has more than 18 digits"
      ;;
  esac
}

# JavaScript's bit operators work on 32 bits with a sign.
low_bits() { _r=$(((($1 & 4294967295) ^ 2147483648) - 2147483648)); }

raise_to() {
  local _left="$2"
  [ "$2" -ge 0 ] || beyond_shell "\`$3\` is a fraction" || return
  [ "${1#-}" -gt 1 ] || [ "$2" -le 2 ] || _left=$((2 - $2 % 2))
  _r=1
  while [ "$_left" -gt 0 ]; do
    calculate "$_r" '*' "$1" "$3" || return
    _left=$((_left - 1))
  done
}

# add_values A B WHAT: `+` where the types are known only now.
add_values() {
  local _first=''
  case ${1%"${1#?}"}${2%"${2#?}"} in
    *s*) _r=$1 && as_text "$3" && _first=$_r _r=$2 && as_text "$3" && _r=s$_first$_r ;;
    *) _r=$1 && as_integer "$3" && _first=$_r _r=$2 && as_integer "$3" && _r=n$((_first + _r)) ;;
  esac
}

call_sum() {
  local _sum=0
  eval "set -- ${1#l}"
  for _r; do
    as_integer 'an item of a sum' && _r=n$((_sum + _r)) && as_integer sum || return
    _sum=$_r
  done
  _r=n$_sum
}

# call_extreme -1|1 VALUE...
call_extreme() {
  local _sign="$1" _best="${2-}" _candidate=''
  shift
  [ "$#" -gt 0 ] || fail 'there are no numbers to choose from' || return
  for _candidate; do
    _r=$_candidate
    as_number 'an argument' && compare_numbers "$_r" "${_best#n}" || return
    [ "$_r" != "$_sign" ] || _best=$_candidate
  done
  _r=$_best
}

call_number() {
  case $1 in
    btrue) _r=n1 ;;
    bfalse) _r=n0 ;;
    s0[xX]*[!0-9a-fA-F]* | s0[oO]*[!0-7]* | s0[bB]*[!01]* | s0[xXoObB]) misfit 'the argument of `Number`' 'a number' "$1" ;;
    s0[xX]*) call_parse_int "${1#s0?}" 16 ;;
    s0[oO]*) call_parse_int "${1#s0?}" 8 ;;
    s0[bB]*) call_parse_int "${1#s0?}" 2 ;;
    *) to_number "$1" 'the argument of `Number`' && _r=n$_r ;;
  esac
}

call_parse_int() { run_awk "$_awk_decimal" parse "$1" "${2:-0}"; }

call_abs() { _r=n${1#-}; }

call_sign() { _r=n$((($1 > 0) - ($1 < 0))); }

call_is_integer() {
  case $1 in n*) in_decimal "$1" && is_decimal "${_r#n}" || return ;; *) _r=bfalse; return ;; esac
  case $_r in *e+*) _r=btrue ;; *) truth is_whole "$_r" ;; esac
}

call_range() {
  [ "$#" -gt 1 ] || set -- 0 "$1"
  [ "${3:-1}" != 0 ] || fail '`range` has a step of 0' || return
  [ $((($2 - $1) / ${3:-1})) -le 1000000 ] || fail '`range` would give more than 1000000 items' || return
  run_awk 'function main(  at, n, all) {
    for (at = A[1] + 0; A[3] > 0 ? at < A[2] + 0 : at > A[2] + 0; at += A[3]) all[++n] = sprintf("n%.0f", at)
    give(listed(all, n + 0))
  }' "$1" "$2" "${3:-1}"
}
