- case: a comment makes way for the option
  before: printf '[a]\r\n;k = 1\r\nk=2\r\n\r\n[b]\r\nk = 3' >f
  ini_file: { path: "{{ here }}/f", section: a, option: k, value: 4 }
- case: further values
  before: printf '[a]\nk=1\n\n# b\n[b]\n' >f
  ini_file: { path: "{{ here }}/f", section: a, option: k, values: ["1", "2"], exclusive: false, no_extra_spaces: true }
- case: a new INI file
  ini_file: { path: "{{ here }}/f", section: a, option: k, value: v, mode: "0600" }
- case: a folder is mirrored
  before: mkdir -p to/sub to/gone && echo top >to/top && chmod 600 to/top && echo mine >to/sub/kept.log
  synchronize: { src: tree/, dest: "{{ here }}/to", delete: true, rsync_opts: [--exclude=*.log] }
- case: a folder is sent by its name
  synchronize: { src: tree, dest: "{{ here }}", rsync_opts: [--exclude=sub/inner] }
- case: patterns start with the name of a folder that is sent by it
  before: mkdir tree && cd tree && mkdir a b c d d/in && touch a/f b/f c/f d/f d/in/f
  synchronize:
    src: tree
    dest: "{{ here }}"
    delete: true
    rsync_opts: [--exclude=/tree/a, --exclude=tree/b, --exclude=/c, --exclude=**/in/***]
