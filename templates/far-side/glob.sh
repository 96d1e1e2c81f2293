# shellcheck shell=sh
# shellcheck disable=SC2015,SC2034,SC2154
# Globs as scc reads them: `*`, `?`, `[a-z]` and `{a,b}` within a name, and `**` across names.
# shellcheck disable=SC2254
nl='
'

is_glob() { case $1 in *[*?]* | *\[?*\]* | *\{*,*\}*) ;; *) false ;; esac; }

# Prints the shell patterns that a glob stands for, one a line.
patterns() {
  printf '%s\n' "$1" | awk '
    function expand(glob,   before, after, choices, count, i) {
      if (!match(glob, /[{][^{}\/]*,[^{}\/]*[}]/)) { print glob; return }
      before = substr(glob, 1, RSTART - 1); after = substr(glob, RSTART + RLENGTH)
      count = split(substr(glob, RSTART + 1, RLENGTH - 2), choices, ",")
      for (i = 1; i <= count; i++) expand(before choices[i] after)
    }
    { gsub(/\\/, "&&"); gsub(/\[\^/, "[!"); expand($0) }'
}

# fits PATH PATTERN, where both end in /.
fits() {
  case $2 in
    '') [ -z "$1" ] ;;
    '**/') [ -n "$1" ] ;;
    '**/'*) [ -n "$1" ] && { fits "$1" "${2#*/}" || fits "${1#*/}" "$2"; } ;;
    *) [ -n "$1" ] && case ${1%%/*} in ${2%%/*}) fits "${1#*/}" "${2#*/}" ;; *) false ;; esac ;;
  esac
}

# A pattern with no / names an entry at any depth, one with a / inside is a path, and one that ends in / a folder.
is_excluded() {
  rest=$excludes
  while [ -n "$rest" ]; do
    rule=${rest%%"$nl"*} rest=${rest#*"$nl"}
    case $rule in */)
      [ -d "$1" ] && [ ! -L "$1" ] || continue
      rule=${rule%"${rule##*[!/]}"}
      ;;
    esac
    case $rule in
      */*) rule=${rule#./} && fits "${1#./}/" "${rule#/}/" && return ;;
      *) case ${1##*/} in $rule) return ;; esac ;;
    esac
  done
  return 1
}

exists() { [ -e "$1" ] || [ -L "$1" ]; }

# matches FOLDER PATTERN ACTION, where the pattern ends in /. A wildcard matches no leading dot, and `**` follows no link.
matches() {
  case $2 in
    '') "$3" "$1" ;;
    /*) matches "$1" "${2#/}" "$3" ;;
    '**/'?*)
      matches "$1" "${2#*/}" "$3"
      for found in "$1"/*; do
        if [ -d "$found" ] && [ ! -L "$found" ] && ! is_excluded "$found"; then matches "$found" "$2" "$3"; fi
      done
      ;;
    *)
      for found in "$1"/* "$1"/.[!.]* "$1"/..?*; do
        case ${found##*/} in .*) [ "$2" != "${2#.}" ] || continue ;; esac
        case ${found##*/} in ${2%%/*}) ;; *) continue ;; esac
        if exists "$found" && ! is_excluded "$found"; then matches "$found" "${2#*/}" "$3"; fi
      done
      ;;
  esac
}
