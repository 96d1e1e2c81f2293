. ../../../templates/host/system/crontab.sh

TIME_FIELD='[0-9A-Za-z*][0-9A-Za-z*,/~-]*'
SCHEDULE="@(reboot|yearly|annually|monthly|weekly|daily|midnight|hourly)|$TIME_FIELD([[:blank:]]+$TIME_FIELD){4}"

# write_crontab LINES
write_crontab() {
  if [ -n "$1" ]; then install_crontab "$1"; else crontab_of_user -r; fi
}

# To cron a % is a line break. BusyBox's gives it no meaning, and would keep the backslash.
escaped_command() {
  case $(readlink -f "$(command -v crontab)") in
    */busybox | */bbsuid) printf '%s\n' "$command" ;;
    *) printf '%s\n' "$command" | sed 's/\\%/%/g; s/%/\\%/g' ;;
  esac
}

# with_job LINE prints the crontab with this as the job, or with no LINE without the job.
with_job() {
  printf '%s' "${old_lines:+$old_lines$newline}" | marker=$marker job=$1 awk '
    function print_job() {
      if (!is_printed && ENVIRON["job"] != "") print ENVIRON["marker"] "\n" ENVIRON["job"]
      is_printed = 1
    }
    $0 == ENVIRON["marker"] { print_job(); follows_marker = 1; next }
    !(follows_marker && /^[ \t]*[0-9*@]/) { print }
    { follows_marker = 0 }
    END { print_job() }'
}

old_job() {
  printf '%s\n' "$old_lines" | marker=$marker awk '
    follows_marker && /^[ \t]*[0-9*@]/ { print; exit }
    { follows_marker = $0 == ENVIRON["marker"] }'
}

name_reversal() {
  local file job old_schedule
  if file=$(file_of_crontab); then
    keep_old "$file"
    return
  fi
  job=$(old_job | sed 's/^[[:blank:]]*//')
  old_schedule=$(printf '%s\n' "$job" | grep -Eo "^($SCHEDULE)")
  if [ -z "$job" ]; then
    reversed_by cron name "$name" user "$user" state absent
  else
    reversed_by cron name "$name" user "$user" schedule "$old_schedule" command "${job#"$old_schedule"?}"
  fi
}

# Some crons take a number that never comes, and a check does not ask the others.
expect_times_in_range() {
  local fault
  fault=$(printf '%s\n' "$schedule" | awk 'NF == 5 {
    split("minute hour day month weekday", names); split("0 0 1 1 0", least); split("59 23 31 12 7", most)
    for (field = 1; field <= 5; field++) {
      gsub("/[0-9]+", "", $field)
      for (at = split($field, numbers, "[^0-9]+"); at > 0; at--)
        if (numbers[at] != "" && (numbers[at] + 0 < least[field] || numbers[at] + 0 > most[field])) {
          print names[field], numbers[at]
          exit
        }
    }
  }')
  [ -z "$fault" ] || refuse "\`schedule\` cannot be \"$schedule\": there is no $fault"
}

expect_form name "$name" '.+' 'one line'
marker="# scc: $name" job='' what="remove the cron job $name"
if [ "$state" != absent ]; then
  command=${command%"$newline"}
  expect_form schedule "$schedule" "$SCHEDULE" 'five fields such as "30 2 * * *", or a word such as "@daily"'
  expect_times_in_range
  expect_form command "$command" '.*[^[:space:]].*' 'one line; put longer code in a script'
fi

if ! find_crontab_user; then
  [ "$state" = absent ] || refuse_missing "there is no user named $user"
  exit 0
fi
read_crontab

[ "$state" = absent ] || job="$schedule $(escaped_command)" what="set the cron job $name"
new_lines=$(with_job "$job") || refuse "cannot read the crontab of $user"
if [ "$new_lines" != "$old_lines" ]; then
  name_reversal
  change "$what of $user" write_crontab "$new_lines"
fi
