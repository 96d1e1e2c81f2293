# Prints the home of $account, or the own one if that is empty, and then each variable of $names, with NUL after each.
# One that is set has = before it. Both inputs hold only the characters of names.
eval "printf '%s\\0' ~$account"
for name in $names; do
  if value=$(printenv "$name"); then printf '=%s' "$value"; fi
  printf '\0'
done
