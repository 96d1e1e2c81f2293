# How apt is told of a repository.
# shellcheck disable=SC2034 # run.sh reads what these set.
. ../../../templates/host/system/apt.sh

# apt goes by the extension to tell a key in text from a binary one.
apt_name_files() {
  need_programs apt-get
  definition=/etc/apt/sources.list.d/$name.sources
  text_key=/etc/apt/keyrings/scc-$name.asc binary_key=/etc/apt/keyrings/scc-$name.gpg
}

apt_check_fields() {
  suite=${suite:-$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release | tr -d "\"'")}
  [ -n "$suite" ] || refuse "the host has no codename, so the step needs \`suite\`"
  expect_form suite "$suite" '[^[:space:]#]+' 'one word, such as stable'
  case $suite in
    */) [ -z "$components" ] || refuse "\`components\` has no effect here" "it needs a \`suite\` that does not end in /" ;;
    *) components=$(joined "${components:-main}" ' ') ;;
  esac
}

# apt_definition KEY_FILE
apt_definition() {
  printf 'Types: deb\nURIs: %s\nSuites: %s\n' "$url" "$suite"
  [ -z "$components" ] || printf 'Components: %s\n' "$components"
  [ -z "$architectures" ] || printf 'Architectures: %s\n' "$(joined "$architectures" ' ')"
  [ -z "$1" ] || printf 'Signed-By: %s\n' "$1"
  [ "$trusted" != true ] || echo 'Trusted: yes'
}

# apt_read_lists FILE OPTION... fetches those of one repository.
apt_read_lists() {
  local file="$1"
  shift
  run_apt -o Dir::Etc::SourceList="$file" -o Dir::Etc::SourceParts=/dev/null -o APT::Get::List-Cleanup=false \
    -o APT::Update::Error-Mode=any -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache= "$@" update
}

# apt_try FILE, which is in the scratch folder. Only root can enter that.
apt_try() {
  local output
  mkdir -p "$scratch/lists/partial"
  output=$(apt_read_lists "$1" -o Dir::State::Lists="$scratch/lists" -o APT::Sandbox::User=root) || fail "$output"
  # To apt, a misspelt component is worth only a warning.
  ! printf '%s\n' "$output" | grep "doesn't have the component"
}

apt_take_up() {
  apt_read_lists "$definition"
}
