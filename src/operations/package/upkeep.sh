# What concerns all packages, or the manager's own records, and not a list of names.
# shellcheck disable=SC2034 # run.sh reads what these set.

check_upkeep_fields() {
  [ "$manager" = apt ] || [ -z "${repair#false}$build_needs$clean$start_services" ] ||
    refuse "\`repair\`, \`build_needs\`, \`clean\` and \`start_services\` are for apt, and the host has $manager"
  [ -z "$from" ] || [ -z "${repair#false}$upgrade$build_needs" ] ||
    refuse "\`from\` serves only \`name\`" "give \`repair\`, \`upgrade\` and \`build_needs\` in a step of their own"
}

# settle_all ACTION [WORDS]
settle_all() {
  action=$1 words=${2-} wanted=${2:-the packages}
  need_root "$action $(joined "$wanted")"
  "${manager}_wait"
  installed=$("${manager}_list_installed") || refuse 'cannot list the installed packages'
  make_plan
  [ -z "$plan" ] || carry_out_plan
}

refresh_old_lists() {
  ! is_check || return 0
  [ "$manager" != apt ] || [ $(($(date +%s) - $(apt_time_of_lists))) -ge "$refresh_after" ] || [ "$refresh_after" = 0 ] ||
    return 0
  need_root 'fetch the lists of packages'
  refresh_lists
  refresh=false
}

clean_downloads() {
  local output command=clean
  ! is_check || return 0
  need_root 'remove the downloaded packages'
  [ "$clean" = all ] || command=autoclean
  [ "$keep_log" != true ] || make_scratch
  output=$(logging run_apt "$command") || refuse_after_tool 'cannot remove the downloaded packages' "$output"
}

# apt lists its automatic packages in this file, which is far quicker to search than apt-mark is to start.
is_surely_manual() {
  grep -Fqsx "Package: ${1%%[:=]*}" /var/lib/apt/extended_states
  [ $? -eq 1 ]
}

mark_as_manual() {
  local automatic output
  [ "$manager" = apt ] && [ -n "$name" ] && ! is_check && ! each_item "$name" is_surely_manual && is_root || return 0
  automatic=$(with_words "$(printf '%s\n' "$name" | cut -d= -f1)" apt-mark showauto 2>/dev/null)
  [ -n "$automatic" ] || return 0
  output=$(with_words "$automatic" apt-mark manual 2>&1) || refuse_after_tool "cannot mark $(joined "$automatic")" "$output"
}
