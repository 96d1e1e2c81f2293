# What run.sh asks of apt.
. ../../../templates/host/system/apt.sh
. ../../../templates/host/system/apt-lists.sh
. ../../../templates/host/system/fetch.sh

START_POLICY=/usr/sbin/policy-rc.d

# Options that say where packages come from, one a line.
apt_options=''
simulates=''

apt_prepare() {
  need_programs apt-get dpkg-query
}

apt_list_installed() {
  # shellcheck disable=SC2016 # The variables are dpkg's.
  dpkg-query --show --showformat '${Package} ${Architecture} ${Version} ${Status}\n' |
    awk -v native="$(dpkg --print-architecture)" -v purges="$purge:$state" '
    $NF != "not-installed" && ($NF != "config-files" || purges == "true:absent") {
      condition = ($NF == "installed" || $NF ~ /^triggers/) ? "whole" : $NF == "config-files" ? "leftover" : "unfinished"
      if ($2 == native || $2 == "all") print $1, $3, condition
      print $1 ":" $2, $3, condition
    }'
}

# apt_has_all NAMES. dpkg adds the architecture to a name wherever it may be a foreign one, so that does not match.
apt_has_all() {
  local package listed
  case $1 in *=*) return 1 ;; esac
  # shellcheck disable=SC2016,SC2086 # The variables are dpkg's, and each name is a plain word.
  { listed=$(dpkg-query --show --showformat '${binary:Package} ${Status}\n' $1); } 2>/dev/null || return
  for package in $1; do
    has_line "$listed" "$package install ok installed" || return
  done
}

# What another package manager is doing now may change the plan.
apt_wait() {
  local output
  [ "$__scc_performer" = apply ] || return 0
  # Like `check`, this takes the lock and changes nothing, but it reads no lists.
  output=$(run_apt -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts=/dev/null -o Dir::Cache::pkgcache= \
    -o Dir::Cache::srcpkgcache= check) || case $output in
    *'Could not get lock'*) refuse "waited ${lock_timeout:-600}s for another package manager: ${output##*"$newline"}" ;;
  esac
}

# A check fetches the lists into a copy of their folder.
apt_prepare_refresh() {
  [ "$__scc_performer" != apply ] || return 0
  make_scratch
  cp -Rp /var/lib/apt/lists "$scratch/lists" 2>/dev/null || mkdir -p "$scratch/lists"
  use_apt_options "Dir::State::Lists=$scratch/lists" Dir::Cache::pkgcache= Dir::Cache::srcpkgcache= APT::Sandbox::User=root
}

use_apt_options() {
  local option
  for option; do
    add_line apt_options "-o$option"
  done
}

run_apt_with_options() {
  with_words "$apt_options$newline$(printf '%s\n' "$@")" run_apt
}

apt_refresh() {
  run_apt_with_options -oAPT::Update::Error-Mode=any update
}

# apt would install a file again whose version is there already.
apt_take_spec() {
  local file="$1" output offered
  case $1 in
    *://*)
      need_program_that_fetches
      make_scratch
      file=$scratch/$(printf '%s' "$1" | cksum | cut -d' ' -f1).deb
      output=$(fetch_url "$1" 3600 2>&1 >"$file") || refuse_missing "cannot fetch $(shown_url "$1"): ${output##*"$newline"}"
      ;;
    /* | ./*) [ -f "$1" ] || refuse_missing "$1 does not exist" ;;
    *) add_line spec_words "$1" && return ;;
  esac
  # shellcheck disable=SC2016 # The variables are dpkg's.
  offered=$(dpkg-deb --show --showformat '${Package} ${Version}' "$file" 2>&1) ||
    refuse_after_tool "cannot read $(shown_url "$1")" "$offered"
  ! has_line "$(apt_list_installed)" "$offered whole" || return 0
  # apt knows a file by its extension.
  if [ "$file" = "${file%.deb}" ]; then
    make_scratch
    ln -sf "$(readlink -f "$file")" "$scratch/${offered% *}.deb"
    file=$scratch/${offered% *}.deb
  fi
  add_line spec_words "$file"
}

# apt_transaction ACTION WORD...
apt_transaction() {
  case $1:$upgrade in
    upgrade:safe) set -- upgrade --with-new-pkgs ;;
    upgrade:full) set -- dist-upgrade ;;
    repair:*) set -- install --fix-broken ;;
  esac
  [ "$purge" != true ] || set -- --purge "$@"
  case $recommends in
    true) set -- --install-recommends "$@" ;;
    false) set -- --no-install-recommends "$@" ;;
  esac
  case $keep_newer:$wanted in
    true:*) ;;
    *=* | *.deb*) set -- --allow-downgrades "$@" ;;
  esac
  [ "$action" = autoremove ] || set -- -oAPT::Get::AutomaticRemove=false "$@"
  run_apt_with_options -oAPT::Get::Purge=false "$@" ${options:+"$options"} ${simulates:+--simulate}
}

apt_plan() {
  local output
  output=$(simulates=yes && apt_transaction "$@") || fail "$output"
  printf '%s\n' "$output" | awk '
    $1 == "Remv" || $1 == "Purg" { print $2, "-" }
    ($1 == "Inst" || $1 == "Conf") && !is_seen[$2]++ && match($0, /\([^ ]+/) { print $2, substr($0, RSTART + 1, RLENGTH - 1) }'
}

# Sets a policy for the services of packages, until this subshell ends.
apt_set_start_policy() {
  local status=101 kept="$START_POLICY.scc-kept"
  [ "$start_services" = false ] || status=0
  # After a run that was killed, the policy in place is that run's.
  if exists "$START_POLICY" && ! grep -qs '^# Set by scc' "$START_POLICY"; then
    mv -f "$START_POLICY" "$kept" || return
  fi
  # shellcheck disable=SC2064 # `kept` is gone when the trap runs.
  trap "rm -f $START_POLICY; ! exists $kept || mv $kept $START_POLICY" EXIT
  trap 'exit 1' HUP INT PIPE TERM
  printf '#!/bin/sh\n# Set by scc for one transaction.\nexit %s\n' "$status" >"$START_POLICY" && chmod 755 "$START_POLICY"
}

apt_perform() {
  local output
  [ -z "$start_services" ] || apt_set_start_policy || return
  output=$(apt_transaction "$@") && printf '%s\n' "$output" && return
  case $output in
    *'dpkg was interrupted'*)
      DEBIAN_FRONTEND=noninteractive may_start_daemons dpkg --force-confdef --force-confold --configure --pending
      ;;
    # The lists name a version that the repository has replaced.
    *'Failed to fetch'*) { [ -z "$refresh$from" ] && apt_refresh >/dev/null; } || fail "$output" ;;
    *) fail "$output" ;;
  esac
  apt_transaction "$@"
}

apt_use_no_repository() {
  use_apt_options Dir::Etc::SourceList=/dev/null Dir::Etc::SourceParts=/dev/null Dir::Cache::pkgcache= \
    Dir::Cache::srcpkgcache= APT::Sandbox::User=root
}

# Reads paths such as ./tree_2.1-1_amd64.deb.
apt_index_by_name() {
  awk -v native="$(dpkg --print-architecture)" '/\.deb$/ {
    file = $0
    gsub(/.*\/|\.deb$/, "", file)
    sub(/_[0-9]+%3[aA]/, "_", file)
    if (split(file, parts, "_") == 3 && file !~ / / && (parts[3] == native || parts[3] == "all")) print parts[1], parts[2], $0
  }'
}

# apt_offers FILE prints "NAME VERSION" for the package, and for each that it provides.
apt_offers() {
  # shellcheck disable=SC2016 # The variables are dpkg's.
  dpkg-deb --show --showformat '${Architecture} ${Version} ${Package}, ${Provides}\n' "$1" |
    awk -v native="$(dpkg --print-architecture)" '$1 == native || $1 == "all" {
      version = $2
      sub(/^[0-9]+:/, "", version)
      gsub(/\([^)]*\)|,/, " ")
      for (at = 3; at <= NF; at++) print $at, version
    }'
}

# apt_unmet FILE... prints, for each dependency that neither the host nor these files meet, the package that has it and
# then its alternatives.
apt_unmet() {
  local file needer alternatives comparisons
  # shellcheck disable=SC2016 # The variables are dpkg's.
  {
    dpkg-query --show --showformat '${Status},${Package}(=${Version}),${Provides}\n' | sed -n 's/^[^,]* installed,/has,/p'
    for file; do
      dpkg-deb --show --showformat 'has,${Package}(=${Version}),${Provides}\nneeds,${Package},${Pre-Depends},${Depends}\n' "$file"
    done
  } | print_doubtful_dependencies | while read -r needer alternatives comparisons; do
    # shellcheck disable=SC2086 # Three words a comparison, and no version holds a wildcard.
    is_any_version_right $comparisons ||
      printf '%s %s\n' "$needer" "$(printf '%s\n' "$alternatives" | tr -d '()' | tr '|' ' ')"
  done
}

# Only dpkg can compare versions. So for each dependency that a name alone does not meet, this prints the package that
# has it, its alternatives, and then three words for each comparison that would meet it.
print_doubtful_dependencies() {
  awk -F, '
    function add_comparisons(alternative,   parts, relation, found, count) {
      split(alternative, parts, /[()]/)
      if (!(parts[1] in versions)) return
      if (!match(parts[2], /^[<=>]+/)) { is_met = 1; return }
      relation = substr(parts[2], 1, RLENGTH) " " substr(parts[2], RLENGTH + 1)
      for (count = split(versions[parts[1]], found, " "); count; count--) comparisons = comparisons " " found[count] " " relation
    }
    { gsub(/ |:any|:native/, "") }
    $1 == "has" { for (at = 2; at <= NF; at++) if (split($at, offer, /[(=)]+/)) versions[offer[1]] = versions[offer[1]] " " offer[2] }
    $1 == "needs" { for (at = 3; at <= NF; at++) if ($at != "") { needers[++total] = $2; needs[total] = $at } }
    END {
      for (at = 1; at <= total; at++) {
        is_met = 0
        comparisons = ""
        for (left = split(needs[at], alternatives, "|"); left; left--) add_comparisons(alternatives[left])
        if (!is_met) print needers[at], needs[at] comparisons
      }
    }'
}

# is_any_version_right [VERSION RELATION WANTED]...
is_any_version_right() {
  while [ $# -gt 0 ]; do
    ! dpkg --compare-versions "$1" "$2" "$3" || return 0
    shift 3
  done
  return 1
}
