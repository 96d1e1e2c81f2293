# A package manager gives these functions, each after its own name:
#   prepare, wait       refuses if a program is missing; waits for another package manager
#   list_installed      prints "NAME VERSION whole|unfinished|leftover" for each package
#   prepare_refresh, refresh   fetches the repositories' lists
#   take_spec SPEC      adds its word to `spec_words`, unless there is nothing to do
#   plan ACTION WORD... prints "NAME VERSION" for what the action would bring, and "NAME -" for what would go. It is
#                       `install`, `remove`, `upgrade` or `autoremove`, and for apt also `repair` or `build-dep`
#   perform ACTION WORD...
# from.sh uses `use_no_repository`, `index_by_name`, `offers` and `unmet`.
. ../../../templates/host/operations/source.sh
. ../../../templates/host/system/administration.sh
. ../../../templates/host/system/package-manager.sh
. ./apt.sh
. ./dnf.sh
. ./apk.sh
. ./from.sh
. ./upkeep.sh

VERSION_FORM='[0-9A-Za-z][0-9A-Za-z.+~:^_-]*[*]?'

# with_words LINES COMMAND... adds each line to the command as a word.
with_words() (
  lines=$1 IFS=$newline
  shift
  set -f
  # shellcheck disable=SC2086 # One word a line.
  set -- "$@" $lines
  set +f
  unset IFS
  "$@"
)

# To apt, a name that ends in a minus is to be removed.
expect_package() {
  local wanted_form="a package's name, such as nginx"
  case ${1%%=*} in
    '' | *[!A-Za-z0-9_.+:-]* | [.+:-]* | *[.:-]) refuse_form name "$1" "$wanted_form" ;;
  esac
  [ "$1" = "${1%%=*}" ] || expect_form name "$1" "[^=]*=$VERSION_FORM" "$wanted_form"
}

installed_version() {
  printf '%s\n' "$installed" | awk -v name="$1" '$1 == name { version = $2 } END { print version }'
}

whole_version() {
  printf '%s\n' "$installed" | awk -v name="$1" '$1 == name && $3 == "whole" { version = $2 } END { print version }'
}

# is_version VERSION PATTERN. To dnf, the pattern may leave out the epoch and the release.
is_version() {
  # shellcheck disable=SC2254 # It may end in a star.
  case $manager:$1 in
    "$manager":$2 | dnf:$2-* | dnf:*:$2 | dnf:*:$2-*) [ -n "$1" ] ;;
    *) return 1 ;;
  esac
}

# Prints the package, with its version if it has one, unless it is as the step wants it.
print_if_wanted() {
  local package="${1%%=*}" pattern="$version"
  [ "$package" = "$1" ] || pattern=${1#*=}
  [ "$only_installed" != true ] || [ -n "$(installed_version "$package")" ] || return 0
  case $state in
    absent) ! is_version "$(installed_version "$package")" "${pattern:-*}" || printf '%s\n' "$package" ;;
    latest) printf '%s\n' "$1" ;;
    *) is_version "$(whole_version "$package")" "${pattern:-*}" || printf '%s\n' "$package${pattern:+=$pattern}" ;;
  esac
}

# The lists are a cache, so fetching them is no change.
refresh_lists() {
  local output
  "${manager}_prepare_refresh"
  output=$("${manager}_refresh") && return
  [ "$refresh" = true ] || [ "$state" = latest ] || [ -n "$refresh_after$upgrade" ] || return 0
  needs_earlier_change 'the lists of packages cannot be fetched'
  refuse_after_tool 'cannot fetch the lists of packages' "$output"
}

try_plan() {
  plan=$(with_words "$words" "${manager}_plan" "$action" 2>&1)
}

make_plan() {
  case $action:$from:$refresh:$state in
    install::true:* | install:::latest | upgrade::true:* | upgrade:::*) refresh_lists && try_plan ;;
    install:::*) try_plan || { refresh_lists && try_plan; } ;;
    *) try_plan ;;
  esac && return
  needs_earlier_change "cannot $action $(joined "$wanted"): ${plan##*"$newline"}"
  refuse_after_tool "cannot $action $(joined "$wanted")" "$plan"
}

# Sorts a line of the plan into the lists of what happens, and of what was there.
note_planned() {
  local package="${1% *}" new_version="${1#* }" old_version
  old_version=$(installed_version "$package")
  [ "$new_version" = - ] || ! has_line "$installed" "$package $old_version leftover" || old_version=''
  if [ -z "$old_version" ]; then
    add_line added "$package"
  elif [ "$new_version" = "$old_version" ]; then
    add_line finished "$package"
  elif [ "$new_version" = - ] && has_line "$installed" "$package $old_version leftover"; then
    add_line removed "$package"
  else
    add_line displaced "$package=$old_version"
    if [ "$new_version" = - ]; then
      add_line removed "$package"
    else
      add_line replaced "$package $old_version with $new_version"
    fi
  fi
}

describe_plan() {
  joined "${added:+install $(joined "$added")}
${finished:+finish installing $(joined "$finished")}
${replaced:+replace $(joined "$replaced")}
${removed:+remove $(joined "$removed")}" '; '
}

print_if_unnamed() {
  has_line "$wanted" "$1" || printf '%s\n' "$1"
}

carry_out_plan() {
  local added='' finished='' replaced='' removed='' displaced='' dependents
  each_item "$(printf '%s\n' "$plan" | sort)" note_planned
  dependents=$(each_item "$removed" print_if_unnamed)
  [ "$keep_dependents" != true ] || [ -z "$dependents" ] ||
    refuse_missing "cannot remove $(joined "$wanted"): $(joined "$dependents") would have to go too"
  [ "$keep_log" != true ] || make_scratch
  # The old versions come back first, since the new ones may need what was added.
  [ -z "$added" ] || reversed_by package name "$added" state absent keep_dependents true manager "$manager"
  [ -z "$displaced" ] || reversed_by package name "$displaced" recommends false manager "$manager"
  [ "$purge" != true ] || [ -z "$removed" ] || not_reversible "the config files of $(joined "$removed") were purged"
  [ -n "$added$displaced" ] || needs_no_reversal
  change "$(describe_plan)" logging with_words "$words" "${manager}_perform" "$action"
}

# With `keep_log` it needs $scratch, which a subshell cannot make.
logging() {
  local output status=0
  output=$("$@" 2>&1) || status=$?
  printf '%s\n' "$output"
  [ "$keep_log" != true ] || printf '%s\n' "$output" >>"$scratch/log"
  return "$status"
}

look_at_packages() {
  installed=$("${manager}_list_installed") || refuse 'cannot list the installed packages'
  wanted=$(each_item "$name" print_if_wanted)
  [ -z "$spec_words" ] || wanted=${wanted:+$wanted$newline}$spec_words
}

expect_spec() {
  expect_form specs "$1" '[^-].*' 'a package, and no option'
}

# The usual case needs no list of all the host's packages. False proves nothing.
is_plainly_installed() {
  [ "$manager:${state:-present}" = apt:present ] && [ -z "$version$specs" ] && apt_has_all "$name"
}

settle_list() {
  ! is_plainly_installed || return 0
  action=install
  [ "$state" != absent ] || action=remove
  each_item "$specs" "${manager}_take_spec"
  look_at_packages
  [ -n "$wanted" ] || return 0
  # Even if it then finds nothing to install, a run waits for the lock, and may fetch lists that later steps use.
  leave_to_its_turn
  need_root "$action $(joined "$wanted")"
  "${manager}_wait"
  look_at_packages
  words=$wanted
  if [ -n "$from" ]; then
    "${manager}_use_no_repository"
    choose_files
  fi
  [ -n "$words" ] || return 0
  make_plan
  # A name that is not installed may be provided by a package that is, but one to remove is known to be there.
  [ -n "$plan" ] || [ "$action" != remove ] || refuse "cannot remove $(joined "$wanted"): $manager would leave it installed"
  [ -z "$plan" ] || carry_out_plan
}

each_item "$name" expect_package
each_item "$build_needs" expect_package
each_item "$specs" expect_spec
[ -z "$specs" ] || [ -z "$from" ] || refuse "\`specs\` cannot be used together with \`from\`"
[ -z "$version" ] || expect_form version "$version" "$VERSION_FORM" 'a version such as 1.22.1-9'
manager=${manager:-$(find_package_manager)}
[ -n "$manager" ] || refuse 'the host has none of the programs apt-get, dnf and apk'
"${manager}_prepare"
check_upkeep_fields
spec_words=''

[ -z "$clean" ] || clean_downloads
[ -z "$refresh_after" ] || refresh_old_lists
[ "$repair" != true ] || settle_all repair
[ -z "$upgrade" ] || settle_all upgrade
[ -z "$build_needs" ] || settle_all build-dep "$build_needs"
[ -z "$name$specs" ] || settle_list
[ "$mark_manual" != true ] || mark_as_manual
[ "$autoremove" != true ] || [ "$manager" = apk ] || settle_all autoremove
[ "$keep_log" != true ] || result log "${scratch:+$(cat "$scratch/log" 2>/dev/null)}"
