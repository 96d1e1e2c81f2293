# Which version of the product a host has. A run names its own in `about`. Since runs are pruned, and one that changes
# nothing is not kept, each new version also gets a mark in `versions`, which stays until its run is undone.
# shellcheck disable=SC2016 # The single quotes hold awk.
. ./listing.sh

# Follows `list_rules`. In END, `installed` is the version, and `installed_by` the run that brought it.
installed_rules='
  function has_brought(run) { return (run, "version") in about && !((run, "undone") in about) && (stands(run) || committed[run]) }
  function consider(run, version, run_order) {
    if (installed == "" || run_order > installed_order) { installed = version; installed_by = run; installed_order = run_order }
  }
  END {
    for (mark in marked) consider(mark, marked[mark], mark_order[mark])
    last_marked = installed
    for (run in ranks) if (has_brought(run)) consider(run, about[run, "version"], order[run])
  }
'

# compare_versions ONE OTHER is below 0 if ONE is older, and above 0 if it is newer.
version_order_rules='
  # A number has no leading zeros, so that it can be compared as text however long it is.
  function split_version(text, parts,   count) {
    for (; match(text, /[0-9]+|[a-z]+/); text = substr(text, RSTART + RLENGTH)) {
      parts[++count] = substr(text, RSTART, RLENGTH)
      sub(/^0+/, "", parts[count])
    }
    return count + 0
  }
  function compare_parts(one, other) {
    if (one !~ /[a-z]/ && other !~ /[a-z]/ && length(one) != length(other)) return length(one) - length(other)
    return (one "" > other "") - (one "" < other "")
  }
  function compare_lists(one, other, is_padded,   ones, others, one_count, other_count, at, difference) {
    one_count = split_version(one, ones)
    other_count = split_version(other, others)
    for (at = 1; at <= one_count || at <= other_count; at++)
      if ((difference = compare_parts(ones[at], others[at])) != 0) return difference
    return is_padded ? 0 : one_count - other_count
  }
  function release_of(version) { sub(/^v/, "", version); sub(/[-+].*/, "", version); return version }
  function pre_release_of(version) { sub(/[+].*/, "", version); return sub(/^[^-]*-/, "", version) ? tolower(version) : "" }
  function compare_versions(one, other,   difference) {
    if ((difference = compare_lists(release_of(one), release_of(other), 1)) != 0) return difference
    one = pre_release_of(one)
    other = pre_release_of(other)
    return one == "" || other == "" ? (one == "") - (other == "") : compare_lists(one, other, 0)
  }
'

# Prints the installed version if it is newer than $__scc_version. Its input is the lists.
request_newer() {
  read_lists "$installed_rules$version_order_rules"'
    END { if (installed != "" && compare_versions(installed, ENVIRON["SCC_VERSION"]) > 0) print installed }'
}

# mark_version LISTS, as the run $__scc_run ends as $__scc_ending. A run that ended well has brought its version even
# if it found nothing to change, unless it was rolled back, or is a named entry point such as `status` that ran no command.
mark_version() {
  [ -n "${__scc_version-}" ] || return 0
  mark=$(printf '%s\n' "$1" | SCC_NEXT_ORDER=$(next_order) SCC_ENDING=${__scc_ending:?} SCC_ABOUT=${__scc_about-} \
    read_lists "$installed_rules"'
    END {
      run = ENVIRON["SCC_RUN"]
      is_delivery = change_count[run] || ENVIRON["SCC_ABOUT"] !~ /\nentry /
      if (ENVIRON["SCC_ENDING"] == "ok" && is_delivery && !(run in has_reversed))
        consider(run, ENVIRON["SCC_VERSION"], (run in order) ? order[run] : ENVIRON["SCC_NEXT_ORDER"] + 0)
      if (installed "" != last_marked "") printf "order %d %s %s\n", installed_order, installed, installed_by
    }') || exit
  [ -n "$mark" ] || return 0
  as_file_name "${mark#* * * }"
  mkdir -p "$records/versions" && write_whole "$records/versions/$file_name" "$mark" || exit
}

# Removes the marks of the runs in $__scc_marks, one a line.
remove_marks() {
  find_records || return 0
  printf '%s\n' "${__scc_marks-}" | while IFS= read -r marked_run; do
    as_file_name "$marked_run"
    [ -z "$marked_run" ] || rm -f "$records/versions/$file_name" || exit
  done || exit
}
