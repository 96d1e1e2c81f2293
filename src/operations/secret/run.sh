# Makes the secret at $path if there is none, and tells it.
. ../../../templates/host/operations/one-file.sh

# About one byte in four is a letter or a digit, and the others are dropped, so each is as likely as any other.
write_secret() {
  local secret
  secret=$(head -c $((length * 8 + 512)) /dev/urandom | tr -dc A-Za-z0-9 | cut -c "1-$length")
  [ "${#secret}" -eq "$length" ] || fail 'cannot read /dev/urandom'
  printf %s "$secret" | put_content replaces="$fingerprint"
}

length=${length:-32} mode=${mode:-0600}
look_at_file "$path"
[ ! -e "$path" ] || expect_readable_file
fingerprint=$(fingerprint_of "$path")

if [ -s "$path" ]; then
  has_no_nul "$path" || refuse "$path has a NUL byte, so it is no secret that a variable can hold"
  settle_attributes
else
  prepare_to_write
  change "make the secret $path" write_secret
  has_changed || exit 0
fi
secret=$(cat "$path" 2>&1) || refuse_after_tool "cannot read $path" "$secret"
tell output "$secret"
