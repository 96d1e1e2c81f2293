# The requests that take a run's changes back. A reversal is named by its folder in the run's, such as 4.1/2.
# shellcheck disable=SC2016 # The single quotes hold awk.
. ./changes.sh
. ./restore.sh

# Prints KIND, REVERSAL, OPERATION, WHAT and OUTCOME for each reversal of $__scc_job that is still due, in the order
# in which to perform them. The controller performs operations and steps, and asks for `reverse` for `paths` and
# `obstacle`.
request_reversals() {
  find_run || return 0
  find_last_change
  while [ "$change_number" -gt 0 ]; do
    change=$__scc_job.$change_number change_number=$((change_number - 1))
    IFS= read -r what <"$run_folder/$change/what" || exit
    reversal_number=1
    while [ -d "$run_folder/$change/$reversal_number" ]; do
      reversal_number=$((reversal_number + 1))
    done
    while [ $((reversal_number -= 1)) -gt 0 ]; do
      print_if_due "$change/$reversal_number"
    done
  done
}

print_if_due() {
  read_reversal "$run_folder/$1"
  is_due || return 0
  case $reversal_kind in
    nothing | commit) return ;;
    operation | operation-again | steps | steps-again | applied) shown_kind=$reversal_kind ;;
    obstacle | command) shown_kind=obstacle ;;
    *) shown_kind=paths ;;
  esac
  printf '%s\t%s\t%s\t%s\t%s\n' "$shown_kind" "$1" "${operation:--}" "$what" "$outcome"
}

# read_reversal FOLDER sets `reversal`, `reversal_kind`, `operation` and `outcome`.
read_reversal() {
  reversal=$1 outcome=due
  read -r reversal_kind operation <"$reversal/kind" || fail "$reversal is damaged"
  [ ! -s "$reversal/outcome" ] || read -r outcome <"$reversal/outcome"
}

# A repetition is never spent: whatever is reversed later must be taken up too.
is_due() {
  case $reversal_kind:$outcome in
    *-again:* | *:due | *:failed) return 0 ;;
    *) return 1 ;;
  esac
}

find_reversal() {
  find_run || fail 'its record has gone'
  read_reversal "$run_folder/${__scc_reversal:?}"
}

# Performs a reversal that needs nothing of the controller. $__scc_is_later is not empty if the run that made the change is over.
request_reverse() {
  find_reversal
  case $reversal_kind in
    contents | attributes) ;;
    obstacle | command) give_up "$(cat "$reversal/text")" ;;
    *) fail "this scc knows no reversal of the kind $reversal_kind" ;;
  esac
  [ -e "$reversal/after" ] || note_cut_off_change
  restore_paths "$reversal" "$reversal_kind"
  [ -z "$stays" ] || fail "$stays"
  note_outcome reversed
}

# At once, all that differs is taken for the work of the change. Later it could be anyone's.
note_cut_off_change() {
  note_states "$reversal" after || exit
  if [ -n "${__scc_is_later-}" ] && [ -n "$(print_touched "$reversal")" ]; then
    give_up "the run was cut off during this change; what it had kept is in $reversal"
  fi
}

# give_up WHY, where another try would end the same way.
give_up() {
  note_outcome abandoned
  fail "$1"
}

note_outcome() {
  echo "$1" >"$reversal/outcome" || exit
}

# The controller has performed the reversal.
request_succeeded() {
  find_reversal
  note_outcome reversed
}

# It stays due for one more try, and then no longer keeps earlier runs from being undone.
request_failed() {
  find_reversal
  case $outcome in
    due | reversed) note_outcome failed ;;
    failed) note_outcome abandoned ;;
  esac
}

request_steps() {
  find_reversal
  cat "$reversal/text"
}

# Prints the user and the key of an `applied`, unless a change of its step still stands.
request_key() {
  find_reversal
  read -r last_job <"$reversal/text"
  standing=$(print_standing "${__scc_reversal%%.*}" "$last_job") || exit
  case $standing in
    '') sed 1d "$reversal/text" ;;
    *abandoned*) give_up 'its step has not been wholly reversed' ;;
    *) fail 'its step has not been wholly reversed' ;;
  esac
}

# print_standing AFTER LAST prints the outcome of each reversal in those jobs that has not succeeded.
print_standing() {
  for folder in "$run_folder"/[0-9]*/*/; do
    job=${folder#"$run_folder"/}
    job=${job%%.*}
    if [ "$job" -gt "$1" ] && [ "$job" -le "$2" ]; then
      read_reversal "$folder"
      case $reversal_kind:$outcome in
        nothing:* | commit:* | *-again:* | *:reversed) ;;
        *) echo "$outcome" ;;
      esac
    fi
  done
}

# Fails, naming a path, if what the run left is no longer there. $__scc_jobs are those that are to be reversed.
# A path may be as the run left it, or as its last change left it: that is so after an undo that stopped half way.
request_inspect() {
  find_run || return 0
  expected=$(for job in ${__scc_jobs-}; do print_left_by "$job"; done) || exit
  differing=$({
    printf '%s\n' "$expected" =ended
    [ ! -e "$run_folder/ended" ] || cat "$run_folder/ended"
    echo '=now'
    printf '%s\n' "$expected" | cut -f 1 | print_states
  } | awk -F "$tab" '
    function is_as(state, now) { return state == now || state ~ /\t-$/ && index(now, substr(state, 1, length(state) - 1)) == 1 }
    /^=/ { when = $0; next }
    $0 != "" { states[when, $1] = NF > 1 ? $0 : "" }
    $0 != "" && when == "" { paths[$1] = 1 }
    END {
      for (path in paths) {
        if (is_as(states["", path], states["=now", path])) continue
        if (("=ended", path) in states && states["", path] !~ /\t-$/ && states["=ended", path] == states["=now", path]) continue
        print substr(path, 2)
      }
    }' | sort) || exit
  [ -n "$differing" ] || return 0
  others=$(($(printf '%s\n' "$differing" | wc -l) - 1))
  [ "$others" = 0 ] || fail "${differing%%"$newline"*} and $others more have changed since that run"
  fail "$differing has changed since that run"
}

# print_left_by JOB prints each path that its changes touched, alone on a line, and then the states that they left.
# A reversal that has failed has left its paths half way, and will itself spare what is someone else's.
print_left_by() {
  change_number=0
  while [ -d "$run_folder/$1.$((change_number += 1))" ]; do
    for folder in "$run_folder/$1.$change_number"/*/; do
      read_reversal "$folder"
      if [ "$outcome" != due ] || [ ! -e "$reversal/after" ]; then
        continue
      fi
      print_touched "$reversal" | cat - "$reversal/after" |
        awk -F "$tab" 'NF == 1 { is_touched[$1] = 1 } $1 in is_touched'
    done
  done
}
