. ../../../templates/host/system/administration.sh

is_built_in() {
  grep -qs "/$name_pattern\.ko\$" "/lib/modules/$(uname -r)/modules.builtin"
}

is_loaded() {
  grep -q "^$name_pattern " /proc/modules || is_built_in
}

expect_parameter() {
  expect_form parameters "$1" '[^-].*' 'name=value, and no option of modprobe'
}

load() {
  local IFS="$newline"
  set -f
  # shellcheck disable=SC2086 # One line a parameter.
  modprobe "$name" $parameters
}

expect_form name "$name" '[A-Za-z0-9_][A-Za-z0-9_-]*' "one module's name"
each_item "$parameters" expect_parameter
# To the kernel, - and _ in a name are the same.
name_pattern=$(printf '%s\n' "$name" | sed 's/[-_]/[-_]/g')
need_programs modprobe
[ -r /proc/modules ] || refuse "the host's kernel takes no modules: there is no /proc/modules"
if [ "$state" = absent ]; then
  is_loaded || exit 0
  ! is_built_in || refuse "$name is built into the kernel, and cannot be unloaded"
  need_root "unload the kernel's module $name"
  reversed_by kernel_module name "$name"
  change "unload the kernel's module $name" modprobe -r "$name"
elif ! is_loaded; then
  need_root "load the kernel's module $name"
  reversed_by kernel_module name "$name" state absent
  change "load the kernel's module $name" load
fi
