. ../../../templates/host/system/accounts-look.sh
. ../../../templates/host/system/real-paths.sh

# Enters the file's folder a name at a time, so that no missing one is made behind a link.
enter_folder() {
  local rest="$path"
  enter_real_folder "${home:-/}" || return
  while [ "$rest" != "${rest#*/}" ]; do
    exists "./${rest%%/*}" || mkdir "./${rest%%/*}" || return
    enter_real_folder "${PWD%/}/${rest%%/*}" || return
    rest=${rest#*/}
  done
}

# The new file is made in a folder that the account cannot write in, and a rename follows no link.
write_file() {
  local stage name="${file##*/}" status=0
  enter_folder || return
  [ "$private_folder" != true ] || { chown "$account" . && chmod 700 .; } || return
  stage=$(mktemp -d .scc-XXXXXXXX) || return
  (
    enter_real_folder "${PWD%/}/$stage" || exit
    [ -n "$(find . -prune -user "$(id -u)")" ] || fail "$stage has been replaced"
    umask 077
    printf %s "$content" >"./$name" && chown "$account" "./$name" && mv -f "./$name" ../ && exit
    rm -f "./$name"
    exit 1
  ) || status=1
  rmdir "$stage" && return "$status"
}

refuse_links() {
  local above="$file"
  while [ "$above" != "$home" ]; do
    [ ! -L "$above" ] || refuse_missing "$above is a link, which is not followed"
    above=${above%/*}
  done
}

case /$path/ in
  *//* | */./* | */../*) refuse "\`path\` must lead down from the home, as .ssh/config does" ;;
esac
entry=$(look_up passwd "$user") || refuse_missing "there is no user named $user"
account=$(printf '%s\n' "$entry" | cut -d: -f3,4)
home=$(printf '%s\n' "$entry" | cut -d: -f6)
[ -d "$home" ] || refuse_missing "the home of $user, $home, does not exist"
expect_reachable "$home/$path"
home=$(cd -P "$home" && printf %s "${PWD%/}") || refuse "cannot enter the home of $user"
file=$home/$path
refuse_links

# The dot keeps the newlines that the text ends in.
old_text=$({ print_real_file "$file" && echo .; } 2>&1) || refuse_after_tool "cannot read $file" "$old_text"
[ ! -e "$file" ] || [ "$old_text" != "$content." ] || exit 0
is_root || [ "$(id -u)" = "${account%:*}" ] || refuse_closed "cannot write $file"
[ "$private_folder" != true ] || [ ! -d "${file%/*}" ] || keep_attributes "${file%/*}"
keep_old "$file"
change "write $file" write_file
