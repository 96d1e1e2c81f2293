# Runs a playbook's script from a private folder, which it then removes.
#
# In: the script on stdin, and its name in $__scc_name. $__scc_before and $__scc_after are shell code: its interpreter,
# and its arguments.

# The task's own PATH may lack the programs that are used here.
__scc_path=$PATH
PATH=$PATH:/usr/bin:/bin

__scc_folder=''
trap 'rm -rf "$__scc_folder"' EXIT
trap 'exit 143' HUP INT TERM

# A hardened host lets nothing run from /tmp.
for __scc_parent in "${TMPDIR:-/tmp}" "${HOME:-/}" /var/tmp; do
  __scc_folder=$(mktemp -d "$__scc_parent/.scc-script.XXXXXX" 2>/dev/null) || continue
  __scc_file=$__scc_folder/${__scc_name:?}
  : >"$__scc_file" && chmod 700 "$__scc_file" && [ -x "$__scc_file" ] && break
  rm -rf "$__scc_folder"
  __scc_folder=''
done
if [ -z "$__scc_folder" ]; then
  echo 'no temporary folder lets a script run' >&2
  exit 126
fi

cat >"$__scc_file" || exit
PATH=$__scc_path /bin/sh -c "${__scc_before-} \"\$0\" ${__scc_after-}" "$__scc_file" </dev/null
