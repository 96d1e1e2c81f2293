# Lists of entries, as README.md describes them, and facts about their paths. A folder may hold many thousands of
# files, so awk goes through the lists and each tool is run on many paths at once.
# shellcheck disable=SC2016 # The single quotes hold awk.
. ./common.sh

newline='
'
tab=$(printf '\t')
carriage_return=$(printf '\r')

# escape NAME sets `escaped` to the name as a list holds it.
# shellcheck disable=SC2034 # Its callers read it.
escape() {
  escaped=$1
  case $1 in
    *[\\"$newline$tab$carriage_return"]*)
      escaped=$(
        printf '%s\n' "$1" |
          sed -e 's/\\/\\\\/g' -e "s/$tab/\\\\t/g" -e "s/$carriage_return/\\\\r/g" -e '$!s/$/\\n/' |
          tr -d '\n'
      )
      ;;
  esac
}

# unescape ESCAPED sets `unescaped`.
unescape() {
  unescaped=$1
  case $1 in
    *\\*)
      unescaped=$(printf '%b.' "$1")
      unescaped=${unescaped%.}
      ;;
  esac
}

# A fact is a line of "=" and its topic, a path and a value. The empty strings keep awk from comparing as numbers.
facts=''
entry_rules='
  function four_digits(octal) { return substr("000" octal, length(octal)) }
  # BusyBox misreads a slash between brackets in a /literal/.
  function folder_above(path) {
    sub("/[^/]*$", "", path)
    return path
  }
  function digest_here(   printed) {
    printed = fact["digest", path]
    return match(printed, /[0-9a-f]+/) ? substr(printed, RSTART, RLENGTH) : "-"
  }
  function length_here(   found) {
    split(fact["found", path], found, " ")
    return fact["length", path] == "" ? found[4] : fact["length", path] + 0
  }
  BEGIN { FS = OFS = "\t" }
  $0 == "" { next }
  /^=/ {
    fact[substr($1, 2), $2] = $3 ""
    next
  }
  {
    kind = $1; mode = $2 ""; size = $3 ""; digest = $4 ""; path = $5; target = $6 ""; need = $7
    is_sent = need == "content" || need == "comparison"
    parent = folder_above(path)
  }
'

# each_entry RULES runs awk's rules on each of `$entries`, with the fields in variables and `$facts` in `fact`.
each_entry() {
  printf '%s\n' "$facts" "${entries?}" | awk "$entry_rules$1"
}

# learn TOPIC CONDITION COMMAND... adds to `facts` what the command says of the entries that meet awk's condition.
learn() {
  topic=$1
  asked=$(each_entry "$2 { print path }") || exit
  shift 2
  [ -n "$asked" ] || return 0
  facts=$facts$newline$(ask_about_plain_names "$@")
  case $asked in
    *\\*) facts=$facts$newline$(ask_about_odd_names "$@") ;;
  esac
}

# The command takes paths that end in NUL, and prints a value and a path on each line. No value holds a dot.
ask_about_plain_names() {
  case $asked in
    *\\*) asked=$(printf '%s\n' "$asked" | sed '/\\/d') ;;
  esac
  [ -n "$asked" ] || return 0
  printf '%s\n' "$asked" | tr '\n' '\000' | "$@" 2>/dev/null | awk -v topic="$topic" '
    { dot = index($0, ".") }
    dot { print "=" topic "\t" substr($0, dot) "\t" substr($0, 1, dot - 1) }'
}

# Tools differ in how they print a name with a line break or a backslash, so each of those is asked about alone.
ask_about_odd_names() {
  printf '%s\n' "$asked" | sed '/\\/!d' | while IFS= read -r odd_name; do
    answer=$(printf '%b\000' "$odd_name" | "$@" 2>/dev/null)
    [ -z "$answer" ] || printf '=%s\t%s\t%s\n' "$topic" "$odd_name" "${answer%%.*}"
  done
}

# print_attributes [-L] is a command for `learn`. Its value is the letters that `ls -l` shows, mode, owner and size.
print_attributes() {
  if stat -c %a / >/dev/null 2>&1; then
    xargs -0 stat "$@" -c '%A %a %u:%g %s %n'
  else
    xargs -0 stat "$@" -f '%Sp %Mp%03Lp %u:%g %z %N'
  fi
}

# A file that the kernel makes up, as in /proc and /sys, has the size of nothing or of a page, whatever it holds.
# This adds the facts `found`, for all files and folders, and `length`, for files of such a size.
learn_sizes() {
  learn found 'kind == "file" || kind == "folder"' print_attributes -L
  learn length 'kind == "file" && fact["found", path] ~ / (0|4096|16384|65536) $/' xargs -0 wc -c
}

# A command for `learn`, with the topic `digest`. It says nothing of a file that it cannot read.
print_digests() {
  # shellcheck disable=SC2086 # The command has several words.
  find_digest_command && xargs -0 $digest_command
}

# Prints `$entries` with the digests of their files.
print_with_digests() {
  learn digest 'kind == "file"' print_digests
  each_entry '{ print kind, mode, size, digest_here(), path, target }'
}
