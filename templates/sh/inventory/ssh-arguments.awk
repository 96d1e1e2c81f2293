# Reads a command line of ssh into options[N, "name"] and options[N, "value"], by ssh_config's names where there are
# any. A word that is no option has an empty name. Gives how many there are, or -1 if a quote is open.
function read_ssh_options(line, options,   words, word_count, i, switches, word, value) {
  if ((word_count = split_words(line, words)) < 0) return -1
  options["count"] = 0
  for (i = 1; i <= word_count; i++) {
    if (words[i] !~ /^-([A-Za-z0-9_]|$)/) {
      add_ssh_option(options, "", words[i])
      continue
    }
    switches = match(words[i], /^-[46AaCfGgKkMNnqsTtVvXxYy]+/) ? RLENGTH - 1 : 0
    # Only a letter or a digit takes a value, so before any other sign the last switch does.
    if (substr(words[i], switches + 2) ~ /^[^A-Za-z0-9_]/) switches--
    add_switches(options, substr(words[i], 2, switches))
    word = substr(words[i], switches + 2)
    if (word == "") continue
    value = length(word) > 1 ? substr(word, 2) : words[++i]
    add_flag(options, substr(word, 1, 1), value)
  }
  return options["count"]
}

function add_ssh_option(options, name, value,   count) {
  count = ++options["count"]
  options[count, "name"] = name
  options[count, "value"] = value ""
}

function add_switches(options, letters,   i, letter) {
  for (i = 1; i <= length(letters); i++) {
    letter = substr(letters, i, 1)
    if (letter ~ /[46]/) add_ssh_option(options, "AddressFamily", letter == "4" ? "inet" : "inet6")
    else if (letter ~ /[Aa]/) add_ssh_option(options, "ForwardAgent", letter == "A" ? "yes" : "no")
    else if (letter ~ /[Kk]/) add_ssh_option(options, "GSSAPIDelegateCredentials", letter == "K" ? "yes" : "no")
    else add_ssh_option(options, "-" letter, "")
  }
}

function add_flag(options, letter, value,   names, position, name) {
  if (letter == "o" && match(value, /^[ \t]*[A-Za-z0-9_]+[ \t=]+/)) {
    name = substr(value, 1, RLENGTH)
    value = substr(value, RLENGTH + 1)
    gsub(/[ \t=]/, "", name)
    return add_ssh_option(options, name, value)
  }
  split("BindInterface BindAddress Ciphers PKCS11Provider IdentityFile ProxyJump User MACs Tag Port", names, " ")
  position = index("BbcIiJlmPp", letter)
  if (letter == "i" && value ~ /[ \t]/) value = "\"" value "\""
  add_ssh_option(options, position ? names[position] : "-" letter, value)
}

# What scc does in its own way, or what changes nothing that a step can see.
function is_needless_option(name) {
  return tolower(name) ~ /^(control(master|path|persist)|serveralive[a-z0-9_]+|compression|loglevel|-[cqs])$/
}

# What scc never does: trust a host unchecked, forward ports or X11, or run other commands.
function is_set_aside(name, value,   option) {
  option = tolower(name "=" without_double_quotes(value))
  return option ~ /^(stricthostkeychecking=(no|off|false)|(user|global)knownhostsfile=(\/dev\/null|none))$/ ||
    option ~ /^((local|remote|dynamic)forward|forwardx11[a-z0-9_]*|(local|remote)command)=/ ||
    option ~ /^(requesttty|batchmode|checkhostip|-[^f])=/ || name == ""
}

function without_double_quotes(value) {
  return value ~ /^"[^"]*"$/ ? substr(value, 2, length(value) - 2) : value
}

# The jump host of `ssh -W %h:%p gate`, which is how a jump was written before ssh had one. Empty for other commands.
function jump_of(command,   options, count, i, name, given) {
  count = command ~ /^ssh[ \t]/ ? read_ssh_options(substr(command, 5), options) : 0
  for (i = 1; i <= count; i++) {
    name = options[i, "name"]
    if (name in given) return ""
    if (name != "" && name !~ /^(-W|Port|User|IdentitiesOnly)$/ && !is_needless_option(name)) return ""
    given[name] = options[i, "value"]
  }
  if (given[""] == "" || (given[""] given["User"] given["Port"]) ~ /[%$`]/ || given["-W"] !~ /^\[?%h\]?:%p$/) return ""
  return (given["User"] == "" ? "" : given["User"] "@") given[""] (given["Port"] == "" ? "" : ":" given["Port"])
}
