# Chooses the files of `from` that the host needs, and has only those sent. A file is found by its name. Only when no
# name fits are the rest sent too, since one of them may provide what is wanted.
#
# An index has lines of "NAME VERSION PATH".

# newest_file INDEX WANTED prints the path for a name, or one with a condition such as =1.0 or >=2. Only `=` is
# heeded here: the package manager judges the rest.
newest_file() {
  local wanted_name="${2%%[<=>]*}" pattern='*' found_version found_path
  case $2 in
    "$wanted_name="*) pattern=${2#*=} && pattern=${pattern#*:} ;;
  esac
  printf '%s\n' "$1" | wanted_name=$wanted_name awk '$1 == ENVIRON["wanted_name"]' | sort -k 2,2Vr |
    while read -r _ found_version found_path; do
      is_version "$found_version" "$pattern" && printf '%s\n' "$found_path" && break
    done
}

# path_on_host PATH, as `source_files` spells it.
path_on_host() {
  printf '%s/%b\n' "$source_path" "${1#./}"
}

index_file_by_content() {
  "${manager}_offers" "$(path_on_host "$1")" 2>/dev/null | file=$1 awk '{ print $0, ENVIRON["file"] }'
}

need_files() {
  local IFS="$newline"
  set -f
  # shellcheck disable=SC2086 # One word a line.
  set -- $1
  set +f
  unset IFS
  need_source "$@"
}

# choose_among INDEX ALTERNATIVE... adds the file of the first that has one to `chosen`.
choose_among() {
  local index="$1" alternative file
  shift
  for alternative; do
    file=$(newest_file "$index" "$alternative")
    [ -n "$file" ] || continue
    add_line chosen "$file"
    return 0
  done
  return 1
}

# choose_by INDEX NEED, which is the package that has the need and then its alternatives.
choose_by() {
  set -f
  # shellcheck disable=SC2086 # One word an alternative.
  set -- "$1" ${2#* }
  set +f
  choose_among "$@"
}

choose_by_name() {
  choose_by "$name_index" "$1" || true
}

choose_by_content() {
  choose_by "$content_index" "$1" || true
}

refuse_unmet() {
  local alternatives
  alternatives=$(printf '%s\n' "${1#* }" | sed 's/ / or /g; s/[<=>][<=>]*/ & /g')
  case $1 in
    '- '*) refuse "$from has no file for $alternatives" ;;
    *) refuse_missing "${1%% *} needs $alternatives, which is neither installed nor in $from" 'add its file to the folder' ;;
  esac
}

# The packages that the step names are needs of nobody's, which is written as `-`.
print_unchosen() {
  [ -n "$chosen" ] && { has_line "$chosen" "$(newest_file "$name_index" "$1")" || has_line "$chosen" "$(newest_file "$content_index" "$1")"; } ||
    printf '%s\n' "- $1"
}

print_needs_of_chosen() {
  each_item "$wanted" print_unchosen
  [ -z "$chosen" ] || with_words "$(each_item "$chosen" path_on_host)" "${manager}_unmet"
}

# With `latest`, an installed package is left alone unless the folder has a newer one.
keep_if_newer() {
  local old_version new_version
  old_version=$(whole_version "$1")
  new_version=$(printf '%s\n' "$name_index" | awk -v name="$1" '$1 == name { print $2 }' | sort -V | tail -n 1)
  [ -n "$old_version" ] && [ -n "$new_version" ] && ! is_newer "$new_version" "${old_version#*:}" || printf '%s\n' "$1"
}

is_newer() {
  [ "$(printf '%s\n' "$1" "$2" | sort -V | tail -n 1)" != "$2" ]
}

# shellcheck disable=SC2034 # run.sh reads `words`.
# Sets `words` to the files to install, one a line. Each round adds what those chosen so far need.
choose_files() {
  local needs chosen='' before name_index content_index='' package_files
  [ "$source_kind" = folder ] || refuse "$from is a file" "give \`from\` the folder that holds it"
  package_files=$(source_files | grep -E '\.(deb|rpm|apk)$')
  name_index=$(printf '%s\n' "$package_files" | "${manager}_index_by_name")
  [ "$state" != latest ] || wanted=$(each_item "$wanted" keep_if_newer)
  while needs=$(print_needs_of_chosen); [ -n "$needs" ]; do
    before=$chosen
    each_item "$needs" choose_by_name
    if [ "$chosen" = "$before" ] && [ -z "$content_index" ] && [ -n "$package_files" ]; then
      need_files "$package_files"
      content_index=$(each_item "$package_files" index_file_by_content)
    fi
    [ "$chosen" != "$before" ] || each_item "$needs" choose_by_content
    [ "$chosen" != "$before" ] || refuse_unmet "${needs%%"$newline"*}"
    need_files "$chosen"
  done
  words=$(each_item "$chosen" path_on_host)
}
