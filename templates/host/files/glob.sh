# Globs as scc reads them: `*`, `?`, `[a-z]` and `{a,b}` within a name, and `**` across names.
# The functions that call themselves keep all that they need afterwards in their arguments.
. ./entries.sh

# Turns the globs on its input into the shell's patterns, which have no braces. Both are one a line.
shell_patterns() {
  awk '
    function expand(glob,   before, after, choices, count, at) {
      if (!match(glob, "[{][^{}/]*,[^{}/]*[}]")) {
        print glob
        return
      }
      before = substr(glob, 1, RSTART - 1)
      after = substr(glob, RSTART + RLENGTH)
      count = split(substr(glob, RSTART + 1, RLENGTH - 2), choices, ",")
      for (at = 1; at <= count; at++) expand(before choices[at] after)
    }
    $0 != "" {
      gsub(/\\/, "&&")
      gsub(/\[\^/, "[!")
      expand($0)
    }'
}

# name_fits NAME PATTERN
name_fits() {
  case $2 in
    *[?[]*)
      case $1$2 in
        *[!\ -~]*)
          name_fits_by_letter "$1" "$2"
          return
          ;;
      esac
      ;;
  esac
  # shellcheck disable=SC2254 # It is a pattern.
  case $1 in
    $2) return 0 ;;
    *) return 1 ;;
  esac
}

# The shell's `?` and `[...]` match one byte, but in UTF-8 a letter may have several.
name_fits_by_letter() {
  NAME=$1 PATTERN=$2 awk '
    function first(text,   size) {
      size = 1
      while (substr(text, size + 1, 1) >= "\200" && substr(text, size + 1, 1) < "\300") size++
      return substr(text, 1, size)
    }
    function rest(text) { return substr(text, length(first(text)) + 1) }
    function is_among(letter, members,   after) {
      if (members == "") return 0
      after = rest(members)
      if (after !~ /^-./) return letter == first(members) || is_among(letter, after)
      after = rest(after)
      return (letter >= first(members) && letter <= first(after)) || is_among(letter, rest(after))
    }
    function fits(name, pattern,   end, is_negated) {
      if (pattern ~ /^\*/) return fits(name, rest(pattern)) || (name != "" && fits(rest(name), pattern))
      if (pattern == "" || name == "") return pattern == name
      if (pattern ~ /^\?/) return fits(rest(name), rest(pattern))
      end = index(pattern, "]")
      if (pattern ~ /^\[/ && end > 2) {
        is_negated = pattern ~ /^\[!/
        if (is_among(first(name), substr(pattern, 2 + is_negated, end - 2 - is_negated)) == is_negated) return 0
        return fits(rest(name), substr(pattern, end + 1))
      }
      if (pattern ~ /^\\/) pattern = rest(pattern)
      return first(name) == first(pattern) && fits(rest(name), rest(pattern))
    }
    BEGIN { exit !fits(ENVIRON["NAME"] "", ENVIRON["PATTERN"] "") }'
}

# path_fits PATH PATTERN, where both end in a slash.
path_fits() {
  if [ -z "$1" ] || [ -z "$2" ]; then
    [ "$1" = "$2" ]
    return
  fi
  case $2 in
    '**/') return 0 ;;
    '**/'*) path_fits "$1" "${2#*/}" || path_fits "${1#*/}" "$2" ;;
    *) name_fits "${1%%/*}" "${2%%/*}" && path_fits "${1#*/}" "${2#*/}" ;;
  esac
}

# is_excluded PATH tries the lines of `$exclusions`. A pattern with no slash names an entry at any depth, one with a
# slash inside is a path from the source, and one that ends in a slash names only folders.
is_excluded() {
  untried=${exclusions?}
  while [ -n "$untried" ]; do
    exclusion=${untried%%"$newline"*}
    untried=${untried#"$exclusion"}
    untried=${untried#"$newline"}
    case $exclusion in
      */)
        is_real_folder "$1" || continue
        exclusion=${exclusion%"${exclusion##*[!/]}"}
        ;;
    esac
    case $exclusion in
      */*)
        exclusion=${exclusion#./}
        path_fits "${1#./}/" "${exclusion#/}/" && return
        ;;
      *) name_fits "${1##*/}" "$exclusion" && return ;;
    esac
  done
  return 1
}

# The shell would take a folder that it cannot read for an empty one.
expect_readable() {
  if [ ! -r "$1" ] || [ ! -x "$1" ]; then
    fail "${1#./}: Permission denied"
  fi
}

# each_match FOLDER PATTERN COMMAND runs the command on each path that matches. The pattern ends in a slash.
# A wildcard matches no leading dot, and `**` follows no link.
each_match() {
  case $2 in
    '') "$3" "$1" ;;
    /*) each_match "$1" "${2#/}" "$3" ;;
    ./* | ../*) ;;
    '**/'?*)
      expect_readable "$1"
      each_match "$1" "${2#*/}" "$3"
      for child in "$1"/*; do
        if is_real_folder "$child" && ! is_excluded "$child"; then
          each_match "$child" "$2" "$3"
        fi
      done
      ;;
    *)
      # A plain name is found in a folder that can be entered but not read, too.
      case ${2%%/*} in
        *[*?[\\]*) ;;
        *)
          match_below "$1/${2%%/*}" "$2" "$3"
          return
          ;;
      esac
      for child in "$1"/* "$1"/.[!.]* "$1"/..?*; do
        case ${child##*/} in
          .*) [ "$2" != "${2#.}" ] || continue ;;
        esac
        if name_fits "${child##*/}" "${2%%/*}"; then
          match_below "$child" "$2" "$3"
        fi
      done
      ;;
  esac
}

# match_below PATH PATTERN COMMAND goes on from a path that fits the pattern's first name.
match_below() {
  if exists "$1" && ! is_excluded "$1"; then
    each_match "$1" "${2#*/}" "$3"
  fi
}
