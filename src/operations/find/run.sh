# Lists what $path holds.

# Runs `find` with the tests that the fields ask for.
search() {
  local glob
  set -f
  IFS=$newline
  set -- "${path%/}/" -mindepth 1
  [ "$recursive" = true ] || set -- "$@" -maxdepth 1
  for glob in $exclude; do
    set -- "$@" -name "$glob" -prune -o
  done
  if is_given pattern; then
    # No name is empty, so a list without patterns matches nothing.
    set -- "$@" \( -name ''
    for glob in $pattern; do
      set -- "$@" -o -name "$glob"
    done
    set -- "$@" \)
  fi
  [ -z "$type" ] || set -- "$@" -type "${type%"${type#?}"}"
  [ -z "$older_than" ] || set -- "$@" -mmin "+$(((older_than + 59) / 60))"
  find_at "$@" -print0
}

# Does what `result_item` does, for many paths that each end in NUL. A newline in one is the byte 001 meanwhile.
tell_paths() {
  tr '\n\000' '\001\n' | sort | awk '{
    count = split("paths " $0, lines, "\001")
    for (at = 1; at <= count; at++) print (at < count ? "part " : "item ") lines[at]
  }'
}

refuse_slash() {
  case $1 in
    */*) refuse "the glob $1 can never match" 'it is compared with the last part of each path, so leave out the /' ;;
  esac
}

each_item "$pattern" refuse_slash
each_item "$exclude" refuse_slash
expect_reachable "$path"
[ -e "$path" ] || refuse_missing "$path does not exist"
[ -d "$path" ] || refuse "$path is not a directory"
need_programs find sort tr awk

# The paths go out by way of descriptor 4, and what `find` complains of is kept.
{ complaints=$({ search 2>&3 | tell_paths >&4; } 3>&1); } 4>&1
[ -z "$complaints" ] || refuse_after_tool "cannot look through $path" "$complaints"
