systems: [openrc, busybox]
before: |
  for name in new kept open linked behind; do
    echo "$name:x:$((${#name} + 3000)):100::/home/$name:/bin/sh" >>/etc/passwd
    mkdir /home/$name
  done
  mkdir /home/kept/.ssh /home/open/.ssh /home/linked/.ssh /srv/elsewhere
  echo same >/home/kept/.ssh/config
  echo old >/home/open/.ssh/config
  echo private >/srv/elsewhere/config
  ln -s /srv/elsewhere/config /home/linked/.ssh/config
  ln -s /srv/elsewhere /home/behind/.ssh
cases:
  - case: a file comes with its folder
    step: { user: new, path: .ssh/config, content: "a b\n", private_folder: true }
    changes: [write /home/new/.ssh/config]
    holds: |
      cd /home/new/.ssh
      test "$(stat -c %a:%u:%g . config | xargs) $(ls -A) $(cat config)" = '700:3003:100 600:3003:100 config a b'

  - case: one with that text stays
    step: { user: kept, path: .ssh/config, content: "same\n", private_folder: true }
    holds: test "$(stat -c %a /home/kept/.ssh /home/kept/.ssh/config | xargs)" = '755 644'

  - case: one is emptied, and its folder closed
    step: { user: open, path: .ssh/config, private_folder: true }
    changes: [write /home/open/.ssh/config]
    holds: test "$(stat -c %a /home/open/.ssh):$(stat -c %a:%s /home/open/.ssh/config)" = 700:600:0

  - case: a link in the place of the file
    step: { user: linked, path: .ssh/config, content: a }
    error: /home/linked/.ssh/config is a link

  - case: a link in the place of its folder
    step: { user: behind, path: .ssh/config, content: a }
    error: /home/behind/.ssh is a link

  - case: a path that leaves the home
    step: { user: new, path: ../kept/note, content: a }
    error: must lead down from the home
