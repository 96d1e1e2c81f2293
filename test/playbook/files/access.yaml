- case: rules are removed, and the others are spelt anew
  before: &service |
    printf '#%%PAM-1.0\nauth  required a.so   k=1  b\n\n# why\nauth [success=1 default=ignore]\tunix.so x # tail\n  \n' >f
    printf '@include   common\n-session optional motd.so [a  b=c]\n# second\n-session optional motd.so x = y\n\n' >>f
  pamd:
    {
      path: "{{ here }}",
      name: f,
      type: -session,
      control: optional,
      module_path: motd.so,
      state: absent,
      backup: true,
    }
- case: a rule gets new parts
  before: *service
  pamd:
    {
      path: "{{ here }}",
      name: f,
      type: auth,
      control: required,
      module_path: a.so,
      new_control: "[success=ok default=2]",
      module_arguments: "z = 1, [p q] w",
    }
- case: a rule that is as asked
  before: *service
  pamd: &rule { path: "{{ here }}", name: f, type: auth, control: required, module_path: a.so }
- case: its arguments are emptied, in a file of one line
  before: |
    printf 'auth required a.so k\n' >f
  pamd: { <<: *rule, module_arguments: "" }
- case: an older stamp is replaced
  before: |
    printf '#\n# Updated by Ansible - once\nauth required a.so' >f
  pamd: { <<: *rule, new_module_path: b.so, new_type: -auth }
- case: arguments are added and changed
  before: *service
  pamd: { <<: *rule, state: args_present, module_arguments: k=2 b j=4 y }
- case: arguments that are there
  before: *service
  pamd: { <<: *rule, state: args_present, module_arguments: [b, k=1] }
- case: arguments are removed
  before: *service
  pamd: { <<: *rule, state: args_absent, module_arguments: k b }
- case: a rule before the first
  before: *service
  pamd:
    {
      <<: *rule,
      state: before,
      module_arguments: x y=1,
      new_type: auth,
      new_control: optional,
      new_module_path: new.so,
    }
- case: a rule after another takes the place of comments
  before: *service
  pamd: { <<: *rule, state: after, new_type: auth, new_control: optional, new_module_path: new.so }
- case: a rule before each of two
  before: *service
  pamd:
    {
      <<: *rule,
      type: -session,
      control: optional,
      module_path: motd.so,
      state: before,
      new_type: auth,
      new_control: optional,
      new_module_path: new.so,
    }
- case: a rule after the last
  before: *service
  pamd:
    {
      <<: *rule,
      type: -session,
      control: optional,
      module_path: motd.so,
      state: after,
      new_type: auth,
      new_control: optional,
      new_module_path: new.so,
    }
- case: a neighbour that is there
  before: |
    printf 'auth optional new.so q\n# c\nauth required a.so\n' >f
  pamd: { <<: *rule, state: before, new_type: auth, new_control: optional, new_module_path: new.so }
- case: a control that PAM lacks
  before: *service
  pamd: { <<: *rule, new_control: "[success=maybe]" }
- case: a line that is no rule
  before: |
    printf '#\nrubbish\nauth required a.so\n' >f
  pamd: { <<: *rule, state: absent }
- case: a service that is missing
  pamd: { <<: *rule, state: absent }
- case: a limit in a new file
  pam_limits: &limit { dest: "{{ here }}/f", domain: a, limit_type: soft, limit_item: nofile, value: 10 }
- case: a limit with a comment
  before: |
    printf '# x\n\nb  hard core 0 # old\n  \nodd line\n' >f
  pam_limits: { <<: *limit, comment: new }
- case: a limit takes another's comment
  before: |
    printf 'b  hard core 0 # old\na soft nofile 5\n' >f
  pam_limits: { <<: *limit, backup: true }
- case: a limit that is there twice
  before: |
    printf ' a soft nofile 5\na soft nofile 10\na soft nofile 5 extra\n' >f
  pam_limits: { <<: *limit, use_max: true }
- case: a limit that is as asked
  before: |
    printf 'a  soft nofile 10 # old\n' >f
  pam_limits: { <<: *limit, comment: new, backup: true }
- case: no limit is the greatest
  before: |
    printf 'a soft nofile -1\n' >f
  pam_limits: { <<: *limit, use_max: true }
- case: the least of two limits
  before: |
    printf 'a soft nofile unlimited\n' >f
  pam_limits: { <<: *limit, use_min: true }
- case: two words for no limit
  before: |
    printf 'a soft nofile unlimited\n' >f
  pam_limits: { <<: *limit, use_max: true, value: infinity }
- case: a priority out of range
  before: |
    printf '' >f
  pam_limits: { <<: *limit, limit_item: nice, value: 20 }
- case: a broken limit of another
  before: |
    printf 'b soft nofile x\n' >f
  pam_limits: { <<: *limit, value: 1 }
- case: a known host in a new file
  known_hosts: &host { path: "{{ here }}/f", name: WEB, key: "web {{ first_key }}" }
- case: a known host with another comment
  before: |
    printf "web $FIRST_KEY c\n" >f
  known_hosts: { <<: *host, state: present }
- case: a known host's key is replaced
  before: |
    printf "web,ip $SECOND_KEY\nx $FIRST_KEY\nweb $THIRD_KEY\n" >f
  known_hosts: { <<: *host, state: present }
- case: a hashed host is spelt out
  before: |
    printf "|1|MDEyMzQ1Njc4OTAxMjM0NTY3ODk=|pxuoPc5kUaUtl0n7jmKLljVievI= $FIRST_KEY\n" >f
  known_hosts: { <<: *host, state: present }
- case: a hashed host is found
  before: |
    printf "|1|MDEyMzQ1Njc4OTAxMjM0NTY3ODk=|pxuoPc5kUaUtl0n7jmKLljVievI= $FIRST_KEY\n" >f
  known_hosts: { <<: *host, hash_host: true }
- case: keys as ssh-keyscan prints them
  before: |
    printf "web $FIRST_KEY\n" >f
  known_hosts: { <<: *host, key: "# web:22 SSH\nweb {{ first_key }}\n" }
- case: an authority in the place of a key
  before: |
    printf "web $FIRST_KEY\n" >f
  known_hosts: { <<: *host, key: "@cert-authority web {{ first_key }}" }
- case: one key of a host is removed
  before: |
    printf "web $SECOND_KEY\nweb $THIRD_KEY\n" >f
  known_hosts: { <<: *host, state: absent }
- case: all keys of a host are removed
  before: |
    printf "# c\nip,web $FIRST_KEY\n|1|MDEyMzQ1Njc4OTAxMjM0NTY3ODk=|pxuoPc5kUaUtl0n7jmKLljVievI= $THIRD_KEY\n\nw?b* $SECOND_KEY\n*,!web $SECOND_KEY\n@revoked web $SECOND_KEY\n" >f
  known_hosts: { <<: *host, state: absent, key: null }
- case: a host that is not known
  before: |
    printf "x $FIRST_KEY\n" >f
  known_hosts: { <<: *host, state: absent, key: null }
- case: a key for another host
  before: |
    printf "" >f
  known_hosts: { <<: *host, name: other }
