# Modes in chmod's letters, such as u=rwX,go-w. They are worked out here, since a check must know the outcome.
# shellcheck disable=SC3043 # Operations may use `local`.

is_in_letters() {
  case $1 in
    *[-+=]*) return 0 ;;
    *) return 1 ;;
  esac
}

# mode_after LETTERS OLD KIND sets $new_mode. Both modes are octal, and KIND is `directory` or anything else.
# An X, and a u, g or o after the sign, look at the old mode, whatever an earlier clause has done.
mode_after() {
  local clauses="$1," old=$((0$2)) kind="$3" bits=$((0$2)) clause who scope allowed sign letters granted
  while [ -n "$clauses" ]; do
    clause=${clauses%%,*} clauses=${clauses#*,}
    who=${clause%%[-+=]*}
    clause=${clause#"$who"}
    find_scope
    while [ -n "$clause" ]; do
      sign=${clause%"${clause#?}"} clause=${clause#?}
      letters=${clause%%[-+=]*}
      clause=${clause#"$letters"}
      find_granted
      case $sign in
        +) bits=$((bits | granted)) ;;
        -) bits=$((bits & ~granted)) ;;
        =) bits=$((bits & ~scope | granted)) ;;
      esac
    done
  done
  # shellcheck disable=SC2034 # Its callers read it.
  new_mode=$((bits >> 9))$((bits >> 6 & 7))$((bits >> 3 & 7))$((bits & 7))
}

# Sets $scope to the bits of $who. A clause that names nobody is for all, less what the umask holds back.
find_scope() {
  scope=0
  case $who in '' | *[ua]*) scope=$((scope | 04700)) ;; esac
  case $who in '' | *[ga]*) scope=$((scope | 02070)) ;; esac
  case $who in '' | *[oa]*) scope=$((scope | 01007)) ;; esac
  allowed=$scope
  [ -n "$who" ] || allowed=$((scope & ~0$(umask)))
}

# Sets $granted to the bits of $letters.
find_granted() {
  granted=0
  case $letters in *r*) granted=$((granted | 0444)) ;; esac
  case $letters in *w*) granted=$((granted | 0222)) ;; esac
  case $letters in *x*) granted=$((granted | 0111)) ;; esac
  case $letters in *s*) granted=$((granted | 06000)) ;; esac
  case $letters in *t*) granted=$((granted | 01000)) ;; esac
  case $letters in *u*) granted=$((granted | (old >> 6 & 7) * 0111)) ;; esac
  case $letters in *g*) granted=$((granted | (old >> 3 & 7) * 0111)) ;; esac
  case $letters in *o*) granted=$((granted | (old & 7) * 0111)) ;; esac
  case $letters in
    *X*) [ "$kind" != directory ] && [ $((old & 0111)) -eq 0 ] || granted=$((granted | 0111)) ;;
  esac
  granted=$((granted & allowed))
}
