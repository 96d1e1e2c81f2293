. ../../../templates/host/system/administration.sh
. ../../../templates/host/system/init.sh
. ../../../templates/host/system/settings-file.sh

set_live_name() {
  if has_program hostname; then hostname "$name"; else hostnamectl --no-ask-password --transient set-hostname "$name"; fi
}

set_lasting_name() {
  if ! has_system_bus; then
    replace_lines /etc/hostname "$name"
    return
  fi
  [ "$pretty" != true ] || set -- --pretty
  hostnamectl --no-ask-password --static "$@" set-hostname "$name"
}

expect_form name "$name" '[A-Za-z0-9][A-Za-z0-9_.-]{0,63}' 'at most 64 letters, digits, dots and hyphens'
previous=$(uname -n)
result previous "$previous"
if [ "$previous" != "$name" ]; then
  has_system_bus || need_programs hostname
  need_root "set the host's name to $name"
  reversed_by hostname name "$previous" persist false
  change "set the host's name to $name" set_live_name
fi
if [ "$persist" != false ] && [ "$(print_file /etc/hostname | grep -v '^#')" != "$name" ]; then
  need_root "keep the name $name in /etc/hostname"
  keep_old /etc/hostname
  [ "$pretty" != true ] || keep_old /etc/machine-info
  change "keep the name $name in /etc/hostname" set_lasting_name
fi
