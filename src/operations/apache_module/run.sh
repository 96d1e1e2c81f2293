. ../../../templates/host/system/administration.sh

FOLDER=/etc/apache2

# Without `force` it would ask before it disables an essential module.
disable() {
  [ "$force" != true ] || set -- --force
  a2dismod "$@" "$name" </dev/null
}

expect_form name "$name" '[A-Za-z0-9_][A-Za-z0-9_.-]*' "one module's name"
need_programs a2enmod a2dismod
[ -d "$FOLDER/mods-enabled" ] || refuse "the host has no $FOLDER/mods-enabled, as Debian's Apache has"
if [ "$state" = absent ]; then
  exists "$FOLDER/mods-enabled/$name.load" || exit 0
  set -- "disable Apache's module $name" disable
else
  [ ! -e "$FOLDER/mods-enabled/$name.load" ] || exit 0
  [ -e "$FOLDER/mods-available/$name.load" ] || refuse_missing "Apache has no module named $name" 'install its package first'
  set -- "enable Apache's module $name" a2enmod "$name"
fi
need_root "$1"
keep_old "$FOLDER/mods-enabled"
# Here Debian notes what the administrator has chosen, so that an upgrade respects it.
keep_old /var/lib/apache2/module
change "$@"
