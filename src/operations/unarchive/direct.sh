# With `direct`, the archive is unpacked twice in the same way: apart, to compare, and then in the destination.
. ../../../templates/host/operations/modes.sh

# The first time is a check's too, so it must stay in its folder.
refuse_escaping_option() {
  case $1 in
    -P | -: | -C* | -d* | --abs* | --dir* | --to-* | --one-top-level=/*) refuse "the option $1 would act outside the destination" ;;
  esac
}

is_gnu_tar() {
  case $(tar --version 2>/dev/null) in
    *GNU*) return 0 ;;
    *) return 1 ;;
  esac
}

# shellcheck disable=SC2086 # Each line of a list is one word.
tar_with_fields() (
  set -f
  IFS=$newline
  for glob in $skip; do
    set -- "$@" "--exclude=$glob"
  done
  run_tar "$unpacker" "$source_path" "$@" $options ${members:+--} $members
)

# shellcheck disable=SC2086 # Each line of a list is one word.
unzip_with_fields() (
  set -f
  IFS=$newline
  unzip -q -o $options "$source_path" $members ${skip:+-x} $skip -d "$1" </dev/null
)

# extract_into FOLDER
extract_into() {
  mkdir -p "$1" || return
  if [ "$unpacker" = unzip ]; then unzip_with_fields "$1"; else tar_with_fields -xf - -C "$1"; fi
}

# Prints the archive's paths. A folder that it has no entry for is not its own, and stays as it is. Only GNU tar and
# Info-ZIP can tell those.
print_members() {
  if [ "$unpacker" != unzip ] && is_gnu_tar; then
    tar_with_fields -tf - --show-transformed-names --quoting-style=literal 2>&1
  elif [ "$unpacker" != unzip ] || [ -n "$options" ] || ! unzip -Z1 "$source_path" 2>/dev/null; then
    (cd "$unpacked" && find . ! -name . | sed 's|^\./||' | sort)
  fi | keep_unpacked
}

# Only what is really there, and not behind a link. A newline would let one name pass for another.
keep_unpacked() {
  (cd "$unpacked" && find . -name "*$newline*" -prune -o -print >"$scratch/paths")
  SCC_PATHS=$scratch/paths awk '
    BEGIN { while ((getline path <ENVIRON["SCC_PATHS"]) > 0) is_there[path "/"] = 1 }
    {
      path = "./" $0 "/"
      while (gsub("/[.]?/", "/", path)) continue
    }
    $0 != "" && (path in is_there)'
}

# Prints the archive's paths as ./PATH. A folder that an option has stripped is the destination itself.
print_listed_paths() {
  printf '%s\n' "$archive_paths" | sed '/^$/d; s|^/*|./|; s|/*$||'
}

# Prints the folders at the top that the archive has no entry for. They get `owner` and `mode` too.
print_unlisted_tops() {
  [ -z "$owner$mode" ] || print_listed_paths | awk '
    { is_listed[$0] = 1 }
    match($0, "^./[^/]+/") { is_top[substr($0, 1, RLENGTH - 1)] = 1 }
    END { for (top in is_top) if (!(top in is_listed)) print top }'
}

# take_after_destination PATH is for a folder that unpacking leaves as it is. It does what this user may.
take_after_destination() {
  [ -d "$destination/$1" ] || return 0
  examine "$destination/$1"
  chown "$found_owner" "$unpacked/$1" 2>/dev/null
  chmod "0$(printf %04o "0$found_mode")" "$unpacked/$1"
}

# on_paths COMMAND... takes them from its input, one a line.
on_paths() {
  tr '\n' '\000' | xargs -0 "$@"
}

# print_attributes_in FOLDER prints the mode, the kind and the owner of each path, its time, and the path.
print_attributes_in() (
  cd "$1" || exit
  if stat -c %a . >/dev/null 2>&1; then set -- -c '%a %A %u:%g %Y %n'; else set -- -f '%Mp%03Lp %Sp %u:%g %m %N'; fi
  printf '%s\n' "$own_paths" | on_paths stat "$@"
)

# The time of a folder or a link says when it was unpacked.
print_comparable() {
  print_attributes_in "$1" 2>/dev/null | awk '$2 !~ /^-/ { $4 = "" } { print }'
}

# give_attributes FOLDER
give_attributes() (
  cd "$1" || exit
  [ -n "$own_paths" ] || exit 0
  [ -z "$owner" ] || printf '%s\n' "$own_paths" | on_paths chown -h "$owner" || exit
  [ -n "$mode" ] || exit 0
  listed=$(print_attributes_in . | sed '/^[0-7]* l/d; s/^\([0-7]*\) d[^ ]*/\1 directory/; t
    s/^\([0-7]*\) [^ ]*/\1 other/')
  printf '%s\n' "$listed" | cut -d ' ' -f 1,2 | sort -u | while read -r old kind; do
    [ -n "$old" ] || continue
    new_mode=$mode
    ! is_in_letters "$mode" || mode_after "$mode" "$old" "$kind"
    printf '%s\n' "$listed" | sed -n "s/^$old $kind [^ ]* [^ ]* //p" | on_paths chmod "0$new_mode" || exit
  done
)

fill_destination() {
  extract_into "$destination" && give_attributes "$destination"
}

destination_differs() {
  [ -n "$tree_needs" ] || [ "$(print_comparable "$unpacked")" != "$(print_comparable "$destination")" ]
}

unpack_directly() {
  local complaints
  each_item "$options" refuse_escaping_option
  prepare_to_unpack "$source_path" "$source"
  mkdir "$unpacked" && take_after_destination .
  complaints=$(extract_into "$unpacked" 2>&1) ||
    refuse_after_tool "cannot unpack $source" "$(first_complaint "$complaints")"
  archive_paths=$(print_members)
  each_item "$(print_unlisted_tops)" take_after_destination
  own_paths=$({ print_listed_paths && print_unlisted_tops; } | sort -u)
  [ -z "$archive_paths" ] || printf '%s\n' "$archive_paths" | tell_lines 'item paths'
  case $unpacker in
    unzip) result format zip ;;
    cat) result format tar ;;
    *) result format "$unpacker" ;;
  esac
  complaints=$(give_attributes "$unpacked" 2>&1) || refuse_after_tool "cannot unpack $source" "$complaints"
  list_tree "$unpacked"
  survey_tree "$destination" '' ''
  destination_differs || return 0
  expect_tree_to_be_writable "$destination"
  if [ -d "$destination" ]; then
    keep_attributes "$destination"
    keep_old_listed "$destination" "$(printf '%s\n' "$tree_entries" | cut -f 5)"
  else
    keep_old "$destination"
  fi
  change "unpack $source into $destination" fill_destination
}
