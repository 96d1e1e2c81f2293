. ../../../templates/host/system/administration.sh

# To the kernel, - and _ in a name are the same.
is_loaded() {
  local pattern
  pattern=$(printf '%s\n' "$name" | sed 's/[-_]/[-_]/g')
  grep -q "^$pattern " /proc/modules || grep -qs "/$pattern\.ko\$" "/lib/modules/$(uname -r)/modules.builtin"
}

load() {
  local IFS="$newline"
  set -f
  # shellcheck disable=SC2086 # One line a parameter.
  modprobe "$name" $parameters
}

expect_form name "$name" '[A-Za-z0-9_][A-Za-z0-9_-]*' "one module's name"
need_programs modprobe
[ -r /proc/modules ] || refuse "the host's kernel takes no modules: there is no /proc/modules"
if [ "$state" = absent ]; then
  is_loaded || exit 0
  need_root "unload the kernel's module $name"
  reversed_by kernel_module name "$name"
  change "unload the kernel's module $name" modprobe -r "$name"
elif ! is_loaded; then
  need_root "load the kernel's module $name"
  reversed_by kernel_module name "$name" state absent
  change "load the kernel's module $name" load
fi
