# shellcheck shell=sh
# A run has one performer, which the command line chooses from the folder `performers`. It decides what becomes of an
# action, and nothing else in the runtime knows which one it is. Each answers all of these:
#
#   choose                 Called as an action begins. Succeeds if the action is to be performed.
#   choose_to_look         The same, for one that changes nothing unless `makes_changes` holds.
#   makes_changes          Otherwise a change is only named.
#   most_at_once WANTED    Leaves in _r how many hosts, items or parallel steps may run together.
#   goes_on_after_failure  Later steps and hosts still run.
#   recovers_from_failure  `retry` and `on-fail` happen.
#   contacts_machines      Hosts are tried, and local files are looked for.
#   takes_locks            The scenario's `lock` is taken.
#   allows_unknown_values  A value that only a real run could tell is shown as <unknown: NAME>.
#
# And for the report:
#
#   describes_actions      The screen shows what each action would do, in place of how it went. Events call it `dry_run`.
#   heading                Leaves in _r the words before the scenario's name.
#   closing_note           Leaves in _r the words after the last line.

# performer QUESTION [ARGUMENT]
performer() { "$_performer" "$@"; }

# Leaves the current action undone. Its step ends as `planned`.
pass_over_action() {
  _is_planned=1 _unknown=''
  return 1
}

# It looks at hosts, and changes nothing.
is_check() { ! performer makes_changes && performer contacts_machines; }
