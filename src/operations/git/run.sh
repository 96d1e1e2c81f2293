# Finds the commit that $revision names, and clones or updates $destination if it has another.
. ../../../templates/host/operations/scratch.sh

unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE GIT_SSL_NO_VERIFY
# Without the last, `git status` writes to the index.
export GIT_TERMINAL_PROMPT=0 SSH_ASKPASS_REQUIRE=never GIT_OPTIONAL_LOCKS=0

# An account's gitconfig may not switch off the check of certificates for every server.
verifying_git() {
  git -c http.sslVerify=true "$@"
}

# Sets $origin to the URL without a login, which git gets from a helper in its environment.
take_login_from_url() {
  local authority="${url#*://}"
  origin=$url
  case ${url%%://*}:${authority%%/*} in
    http:*@* | https:*@*) ;;
    *) return 0 ;;
  esac
  authority=${authority%%/*}
  origin=${url%%://*}://${authority##*@}${url#*://"$authority"}
  export SCC_GIT_LOGIN="url=$url" GIT_CONFIG_COUNT=2
  # The empty value puts aside the user's own helpers, which would store the password.
  export GIT_CONFIG_KEY_0=credential.helper GIT_CONFIG_VALUE_0=''
  export GIT_CONFIG_KEY_1="credential.${url%%://*}://${authority##*@}.helper" GIT_CONFIG_VALUE_1='!printenv SCC_GIT_LOGIN #'
}

# quietly COMMAND... If it fails, it prints the one line of its complaints that names the cause.
quietly() {
  local said
  { said=$("$@" 2>&1 >&4 </dev/null) && return; } 4>&1
  # A line that ends in a colon is followed by a file's name.
  printf '%s\n' "$said" | tr -d '\r' | sed -e '/^[Ww]arning:/d' -e '/^hint:/d' -e 's/^fatal: //' -e 's/^error: //' |
    awk '{ sub(/^\t/, " "); cause = cause $0 } !/:$/ { exit } END { print cause }'
  return 1
}

# ask FAULT ARGUMENT... sets $answer to what git prints in the clone.
ask() {
  local fault="$1"
  shift
  answer=$(quietly git -C "$destination" "$@") || refuse "$fault: $answer"
}

is_hexadecimal() {
  case $revision in
    '' | *[!0-9a-f]*) return 1 ;;
  esac
}

# Sets $commit, and $reference to what must be fetched for it. For the start of a commit's name that is empty.
find_commit() {
  local listed
  commit=$revision reference=$revision
  if is_hexadecimal && { [ "${#revision}" = 40 ] || [ "${#revision}" = 64 ]; }; then
    return
  fi
  if ! listed=$(quietly verifying_git ls-remote -- "$origin" "${revision:-HEAD}" "$revision^{}"); then
    refuse_missing "cannot reach $origin: $listed"
  fi
  for reference in "${revision:-HEAD}" "refs/tags/$revision" "refs/heads/$revision"; do
    # A tag with a message is listed twice, and the second is its commit.
    commit=$(printf '%s\n' "$listed" | awk -v name="$reference" '$2 == name || $2 == name "^{}" { found = $1 } END { print found }')
    [ -z "$commit" ] || return 0
  done
  if ! is_hexadecimal || [ "${#revision}" -lt 7 ] || [ -n "$depth" ]; then
    refuse "$origin has no branch or tag named ${revision:-HEAD}"
  fi
  commit=$revision reference=''
}

has_commit() {
  git cat-file -e "$commit^{commit}" 2>/dev/null
}

# With `attach`, sets $branch if the revision is one.
find_branch() {
  [ "$attach" = true ] || return 0
  case $reference in
    refs/heads/*) branch=${reference#refs/heads/} ;;
    HEAD) branch=$(verifying_git ls-remote --symref -- "$origin" HEAD 2>/dev/null | sed -n 's|^ref: refs/heads/\(.*\)	HEAD$|\1|p') ;;
  esac
}

is_on_branch() {
  [ -z "$branch" ] || [ "$(git -C "$destination" symbolic-ref -q HEAD)" = "refs/heads/$branch" ]
}

has_submodules() {
  [ "$submodules" != false ] && [ -f "$1/.gitmodules" ]
}

# The clone gets its own name for the branch or tag, even if it has the commit.
fetch_name() {
  case $branch:$reference in
    ?*:*) set -- "+refs/heads/$branch:refs/remotes/origin/$branch" ;;
    :refs/tags/*) set -- "+$reference:$reference" ;;
    *) return 0 ;;
  esac
  [ "$(git rev-parse -q --verify "${1#*:}^{commit}")" = "$commit" ] ||
    quietly verifying_git fetch -q ${depth:+--depth "$depth"} origin "$1"
}

# Left to itself, git replaces an ignored file, such as .env, with one that the commit tracks.
switch_files() {
  if [ -z "$branch" ]; then
    quietly git checkout -q --no-overwrite-ignore ${discards:+--force} --detach "$commit"
  else
    quietly git checkout -q --no-overwrite-ignore ${discards:+--force} -B "$branch" "$commit" &&
      git config "branch.$branch.remote" origin && git config "branch.$branch.merge" "refs/heads/$branch"
  fi
}

# check_out FOLDER
check_out() {
  cd "$1" || return
  [ -z "$refspec" ] || quietly verifying_git fetch -q ${depth:+--depth "$depth"} -- origin "$refspec" || return
  if ! has_commit && [ -z "$depth" ]; then
    quietly verifying_git fetch -q --force --tags origin '+refs/heads/*:refs/remotes/origin/*' || return
  fi
  [ "$attach" != true ] || fetch_name || return
  if ! has_commit && [ -n "$reference" ]; then
    quietly verifying_git fetch -q ${depth:+--depth "$depth"} origin "$reference" || return
  fi
  has_commit || fail "$origin has no commit $commit"
  switch_files || return
  ! has_submodules . || quietly git submodule -q sync --recursive || return
  ! has_submodules . || quietly verifying_git submodule -q update --init --recursive ${discards:+--force}
}

clone() {
  if [ -d "$destination" ]; then
    with_beside "$destination" clone_beside
  else
    mkdir -p "${destination%/*}/" && with_beside "${destination%/*}/" clone_beside
  fi
}

# begin_clone FOLDER
begin_clone() {
  local folder="$1"
  if [ "$attach" != true ]; then
    quietly git init -q "$folder" && git -C "$folder" remote add origin "$origin"
    return
  fi
  set -- ${depth:+--depth "$depth"}
  [ "$single_branch" != true ] || set -- "$@" --single-branch
  case $#:$reference in
    [!0]:refs/heads/* | [!0]:refs/tags/*) set -- "$@" --branch "${reference#refs/*/}" ;;
  esac
  quietly verifying_git clone -q --origin origin "$@" -- "$origin" "$folder"
}

clone_beside() {
  begin_clone "$beside/clone" || return
  (check_out "$beside/clone") || return
  if [ -d "$destination" ]; then
    # The folder that is there keeps its owner and mode, and may be a mount. It is a clone once .git has come.
    find_at "$beside/clone" -mindepth 1 -maxdepth 1 ! -name .git -exec mv {} "$destination/" \; &&
      mv "$beside/clone/.git" "$destination/"
  else
    mv "$beside/clone" "$destination"
  fi
}

ensure_clone() {
  if [ -d "$destination" ]; then
    [ -w "$destination" ] || refuse_closed "cannot write in $destination"
    [ -z "$(find_at "$destination/" -mindepth 1 -maxdepth 1 ! -name '.scc-new.*')" ] ||
      refuse_missing "$destination is neither empty nor a clone"
  else
    ! exists "$destination" || refuse_missing "$destination is not a directory"
    expect_makeable "$destination"
  fi
  find_commit
  find_branch
  keep_old "$destination"
  change "clone $origin into $destination" clone
}

ensure_origin() {
  local old_origin
  old_origin=$(git -C "$destination" config remote.origin.url)
  [ "$old_origin" != "$origin" ] || return 0
  keep_old "$destination/.git/config"
  change "point $destination at $origin" git -C "$destination" config remote.origin.url "$origin"
}

# True if a submodule is missing, or has another commit.
submodules_differ() {
  has_submodules "$destination" && git -C "$destination" submodule status --recursive 2>&1 | grep -qv '^ '
}

ensure_commit() {
  local edits
  ask "cannot look at $destination" status --porcelain --untracked-files=no --ignore-submodules=all
  edits=$answer
  previous=$(git -C "$destination" rev-parse -q --verify HEAD)
  find_commit
  find_branch
  [ "$force" != true ] || [ -z "$edits" ] || discards=yes
  if [ "${previous#"$commit"}" != "$previous" ] && [ -z "$discards" ] && is_on_branch && ! submodules_differ; then
    ensure_origin
    return
  fi
  [ -z "$edits" ] || [ -n "$discards" ] ||
    refuse_missing "$destination has changes that are not committed" "set \`force\` to true to discard them"
  [ -w "$destination/.git" ] || refuse_closed "cannot write in $destination"
  ensure_origin
  if [ -n "$discards$branch" ] || [ -z "$previous" ]; then
    keep_old "$destination"
  else
    reversed_by git url "$origin" destination "$destination" revision "$previous" \
      ${submodules:+submodules "$submodules"} ${ssh_options:+ssh_options "$ssh_options"}
  fi
  change "check out ${revision:-the newest commit} in $destination" check_out "$destination"
}

case $url in
  -* | *"$newline"*) refuse "\`url\` names no repository" ;;
  # git would take a relative path to start at the clone.
  /* | *:*) ;;
  *) url=${PWD%/}/$url ;;
esac
case $revision in
  -* | *[[:cntrl:]\ \\*?:~^[]*) refuse "\"$revision\" is not a branch, tag or commit" ;;
esac
need_programs git awk
take_login_from_url
expect_reachable "$destination/.git"
[ -z "$umask" ] || umask "$umask"
[ -z "$ssh_options" ] || export GIT_SSH_COMMAND="${GIT_SSH_COMMAND:-ssh} $ssh_options"
previous='' discards='' branch=''
if [ -e "$destination/.git" ]; then ensure_commit; else ensure_clone; fi

if has_changed || [ "${previous#"$commit"}" != "$previous" ]; then
  commit=$(git -C "$destination" rev-parse HEAD)
fi
result commit "$commit"
result previous "$previous"
