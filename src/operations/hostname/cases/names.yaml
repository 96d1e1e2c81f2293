systems: [busybox]
cases:
  - case: the live name and the lasting one
    step: web1.example.com
    changes: [set the host's name to web1.example.com, keep the name web1.example.com in /etc/hostname]
    holds: test "$(uname -n) $(cat /etc/hostname)" = 'web1.example.com web1.example.com'

  - case: a name has no space
    step: web 1
    error: '`name` cannot be "web 1"'
