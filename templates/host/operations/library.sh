# What every operation runs on. Both targets send it, and then the operation's own script.
#
# In: $__scc_field_NAME for each field that the step has, and $__scc_performer, which is `apply` or `check`.
# $__scc_pending is not empty in a check that has left a change on this host unmade.
# Out, on stdout, lines of a tag and a text:
#   change TEXT         a change that has been made, or that a check would make
#   diff TEXT           the unified diff of the next change; worth making if $__scc_shows_diffs is not empty
#   depends TEXT        what a check found missing, which an earlier change may bring
#   result NAME VALUE   a field of `steps.NAME`
#   item NAME VALUE     one more item of a field that is a list
#   output TEXT         a line for `capture`, which is never shown
#   ask QUESTION        for the controller, which answers and runs the script again: see source.sh
#   data TEXT           a line that belongs to the question
#   scratch PATH        the folder that lasts from one of those runs to the next
#   fault TEXT          why it stops, with exit code 1
#   help TEXT           what to do about that
#   part TEXT           one line of a text that has several, whose last line comes with its tag

. ./answers.sh
. ./reversals.sh
. ./fields.sh
. ./looks.sh
