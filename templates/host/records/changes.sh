# Writes down the changes of one job, whose number in the run is $__scc_job. The reversals of the next change gather in
# a draft, which one rename makes part of the record.
. ./run-folder.sh
. ./keeping.sh

# add_reversal KIND sets `reversal` to a new folder.
add_reversal() {
  make_run
  draft=$run_folder/draft.${__scc_job:?}
  reversal_number=1
  while [ -e "$draft/$reversal_number" ]; do
    reversal_number=$((reversal_number + 1))
  done
  reversal=$draft/$reversal_number
  mkdir -p "$reversal" && printf '%s\n' "$1" >"$reversal/kind" || exit
}

# name_operation OPERATION [FIELD VALUE]...
name_operation() {
  add_reversal "operation $1"
  shift
  write_fields "$@"
}

# name_repetition OPERATION [FIELD VALUE]...
name_repetition() {
  add_reversal "operation-again $1"
  shift
  write_fields "$@"
}

write_fields() {
  mkdir "$reversal/fields" || exit
  while [ $# -gt 0 ]; do
    printf %s "$2" >"$reversal/fields/$1" || exit
    shift 2
  done
}

# name_obstacle WHY
name_obstacle() {
  add_reversal obstacle
  printf '%s\n' "$1" >"$reversal/text" || exit
}

name_nothing() {
  add_reversal nothing
}

# begin_change WHAT. $__scc_hidden_as stands in for words that may not be shown.
begin_change() {
  make_run
  draft=$run_folder/draft.${__scc_job:?}
  [ -d "$draft" ] || name_obstacle 'scc knows no way to reverse it'
  find_last_change
  mask_secrets "${__scc_hidden_as:-$1}"
  escape "$masked"
  printf '%s\n' "$escaped" >"$draft/what" && mv "$draft" "$run_folder/$__scc_job.$((change_number + 1))"
}

# mask_secrets TEXT sets `masked`. --history shows that text, and knows no secret to mask. Secrets may overlap, so all
# from the first to the last becomes one ***.
mask_secrets() {
  masked=$1 before_secrets=$1 after_secrets=$1 secret_lines=${__scc_secrets-}$newline
  while [ -n "$secret_lines" ]; do
    secret=${secret_lines%%"$newline"*} secret_lines=${secret_lines#*"$newline"}
    [ -n "$secret" ] || continue
    before_secret=${1%%"$secret"*} after_secret=${1##*"$secret"}
    [ "${#before_secret}" -ge "${#before_secrets}" ] || before_secrets=$before_secret
    [ "${#after_secret}" -ge "${#after_secrets}" ] || after_secrets=$after_secret
  done
  [ "$before_secrets" = "$1" ] || masked="$before_secrets***$after_secrets"
}

# Notes what the change has left, so that whatever comes there later can be told from it. One that failed before it
# had touched anything is dropped.
end_change() {
  find_run && cd / || exit
  find_last_change
  had_effect=''
  for reversal in "$run_folder/$__scc_job.$change_number"/*/; do
    [ ! -e "$reversal/before" ] || note_states "$reversal" after || exit
    [ -e "$reversal/before" ] && [ -z "$(print_touched "$reversal")" ] || had_effect=yes
  done
  [ -n "$had_effect" ] || remove_all "$run_folder/$__scc_job.$change_number"
}

# Sets `change_number`, to 0 if the job has made none.
find_last_change() {
  change_number=0
  while [ -d "$run_folder/$__scc_job.$((change_number + 1))" ]; do
    change_number=$((change_number + 1))
  done
}
