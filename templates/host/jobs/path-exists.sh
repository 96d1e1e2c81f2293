# For `creates` and `removes`. Prints yes or no, for the path in $__scc_path.
. ../files/common.sh

anchor "${__scc_path:?}"
! is_behind_closed_folder "$path" || fail "cannot look at $__scc_path: Permission denied"
if exists "$path"; then echo yes; else echo no; fi
