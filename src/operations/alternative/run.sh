. ../../../templates/host/system/administration.sh

# A follower's words are split, and must not be taken for globs.
set -f

# group_field NAME, from the first paragraph of `--query`.
group_field() {
  printf '%s\n' "$group" | sed -n "/^\$/q; s/^$1: //p"
}

# Prints the priority of `path`, and then its followers. Nothing if it is not offered.
offered_entry() {
  printf '%s\n' "$group" | path=$path awk '
    /^Alternative: / { is_wanted = substr($0, 14) == ENVIRON["path"]; is_past_links = 1 }
    /^ / && !is_past_links { links[$1] = substr($0, length($1) + 3) }
    is_wanted && /^Priority: / { print $2 }
    is_wanted && /^ / { print links[$1] $0 }'
}

expect_follower() {
  expect_form followers "$1" '/[^ ]+ [^ /]+ /[^ ]+' 'LINK NAME PATH, with no space inside any of them'
}

sorted() {
  printf '%s\n' "$1" | sort
}

needs_offer() {
  [ -z "$entry" ] || [ "$new_priority" != "$old_priority" ] ||
    { is_given followers && [ "$(sorted "$followers")" != "$(sorted "$old_followers")" ]; }
}

# A choice that only priorities have made is lost when the new priority is below another program's.
stays_chosen() {
  [ "$(group_field Value)" = "$path" ] || return
  [ "$(group_field Status)" = manual ] || [ "$new_priority" -ge "${old_priority:-$new_priority}" ] ||
    printf '%s\n' "$group" | path=$path awk -v own="$new_priority" '
      /^Alternative: / { is_other = substr($0, 14) != ENVIRON["path"] }
      is_other && /^Priority: / && $2 + 0 > own + 0 { exit 1 }'
}

offer() {
  # shellcheck disable=SC2046 # Each follower is three words.
  update-alternatives --install "$link" "$name" "$path" "$new_priority" \
    $(printf '%s\n' "$followers" | sed 's/^./--slave &/')
}

# keep_link 'NAME LINK'
keep_link() {
  keep_old "/etc/alternatives/${1%% *}"
  keep_old "${1#* }"
}

# change_group WHAT COMMAND...
change_group() {
  need_root "$1"
  keep_old "/var/lib/dpkg/alternatives/$name"
  each_item "$({
    printf '%s %s\n' "$name" "$link" "$name" "$(group_field Link)"
    printf '%s\n' "$group" | sed -n '/^$/q; s/^ //p'
    printf '%s\n' "$followers" | awk '{ print $2, $1 }'
  } | grep ' /' | sort -u)" keep_link
  change "$@"
}

expect_form name "$name" '[^-/[:space:]][^/[:space:]]*' 'a name such as editor'
[ -z "$priority" ] || expect_form priority "$priority" '0|-?[1-9][0-9]*' 'a whole number'
need_programs update-alternatives
update-alternatives --help 2>&1 | grep -q -e --query || refuse "the host's update-alternatives is not Debian's"

group=$(LC_ALL=C update-alternatives --query "$name" 2>/dev/null)
entry=$(offered_entry)
old_priority=${entry%%"$newline"*}
new_priority=${priority:-${old_priority:-50}}
old_followers=$(printf '%s\n' "$entry" | sed 1d)
link=${link:-$(group_field Link)}

if [ "$state" = absent ]; then
  [ -z "$entry" ] || change_group "withdraw $path as $name" update-alternatives --remove "$name" "$path"
  exit 0
fi
if needs_offer; then
  each_item "$followers" expect_follower
  [ -e "$path" ] || refuse_missing "$path does not exist"
  [ -n "$link" ] || refuse_missing "the host has no alternatives named $name" "give \`link\`"
  change_group "offer $path as $name" offer
fi
case ${state:-selected} in
  selected) stays_chosen || change_group "choose $path as $name" update-alternatives --set "$name" "$path" ;;
  auto) [ "$(group_field Status)" != manual ] || change_group "let priorities choose $name" update-alternatives --auto "$name" ;;
esac
