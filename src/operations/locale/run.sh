. ../../../templates/host/system/administration.sh
. ../../../templates/host/system/settings-file.sh

LIST=/etc/locale.gen

# `locale -a` spells UTF-8 as utf8.
without_case_or_dashes() {
  tr -d - | tr '[:upper:]' '[:lower:]'
}

is_generated() {
  locale -a 2>/dev/null | without_case_or_dashes | grep -Fqx "$(printf '%s\n' "$name" | without_case_or_dashes)"
}

# generate PREFIX, which is what stands before the locale's lines from now on.
generate() {
  local lines
  lines=$(sed "s/$entry/$1$name /" "$LIST" && echo .) || return
  printf '%s' "${lines%.}" | replace_file "$file" && locale-gen || return
  # locale-gen ends well even if it could not make a locale, and removes only those that it has made.
  if is_generated; then
    [ "$state" != absent ] || fail 'it is still there after locale-gen, so a package brings it'
  else
    [ "$state" = absent ] || fail 'locale-gen has not made it'
  fi
}

expect_form name "$name" '[A-Za-z][A-Za-z0-9_.@-]*' 'a locale such as en_GB.UTF-8'
[ -f "$LIST" ] || refuse_missing "the host has no $LIST" 'it comes with the package locales'
entry="^#\{0,1\}[[:space:]]*$(printf '%s\n' "$name" | sed 's/[.]/[.]/g') "
grep -q "$entry" "$LIST" || refuse_missing "$LIST does not list $name" 'spell it as /usr/share/i18n/SUPPORTED does'

if [ "$state" = absent ]; then
  is_generated || exit 0
  what="remove the locale $name" prefix='# '
else
  ! is_generated || exit 0
  what="generate the locale $name" prefix=''
fi
need_programs locale-gen
need_root "$what"
file=$(behind_links "$LIST") || refuse "cannot follow the link $LIST"
keep_old "$file"
keep_old /usr/lib/locale/locale-archive
change "$what" generate "$prefix"
