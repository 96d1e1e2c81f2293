- case: a new file has the umask's mode
  copy: { src: run.sh, dest: "{{ here }}" }
- case: the source's mode, in a new folder
  copy: { src: run.sh, dest: "{{ here }}/a/b/", mode: preserve, directory_mode: "0700", owner: "{{ other }}" }
- case: a folder is not made without a slash
  copy: { content: a, dest: "{{ here }}/a/b" }
- case: data is written as JSON
  copy: { content: { a: [1, é] }, dest: "{{ here }}/a", mode: "u=rw,go=" }
- case: a backup, and a mode that stays
  before: echo old >a && chmod 640 a
  copy: { content: "new\n", dest: "{{ here }}/a", backup: true, validate: "grep -q 'ne[w]' %s" }
- case: validation fails
  before: echo old >a
  copy: { content: "new\n", dest: "{{ here }}/a", validate: grep -q absent %s }
- case: without force nothing is touched
  before: echo old >a
  copy: { content: new, dest: "{{ here }}/a", force: false, mode: "0600" }
- case: a link is replaced
  before: echo same >a && chmod 600 a && ln -s a b
  copy: { content: "same\n", dest: "{{ here }}/b" }
- case: a folder
  copy: { src: tree, dest: "{{ here }}", mode: "0640", directory_mode: "0750" }
- case: what a folder holds
  copy: { src: tree/, dest: "{{ here }}/new" }
- case: a file of the host
  before: echo a >a && chmod 700 a
  copy: { src: "{{ here }}/a", dest: "{{ here }}/b", remote_src: true }
- case: a folder of the host
  before: mkdir -p a/b c && echo a >a/b/run && chmod 700 a/b/run && ln -s b a/link
  copy: { src: "{{ here }}/a", dest: "{{ here }}/c", remote_src: true, owner: "{{ other }}" }
- case: a template goes into a folder
  template: { src: app.j2, dest: "{{ here }}", lstrip_blocks: true, mode: "0600" }
- case: a fetch lands below the host's name
  fetch: { src: /etc/os-release, dest: "{{ here }}" }
- case: a fetch that may find nothing
  fetch: { src: "{{ here }}/a", dest: "{{ here }}/b", flat: true, fail_on_missing: false }
- case: a stripped archive, with a mode in letters
  before: tar -C "$FILES" -czf a.tgz tree && mkdir to
  unarchive:
    src: "{{ here }}/a.tgz"
    dest: "{{ here }}/to"
    remote_src: true
    extra_opts: [--strip-components=1]
    exclude: [tree/top]
    mode: o-rx
    owner: "{{ other }}"
- case: a local archive
  unarchive: { src: tree.tar, dest: "{{ here }}", list_files: true }
- case: an archive that is unpacked already
  before: tar -xf "$FILES/tree.tar"
  unarchive: { src: tree.tar, dest: "{{ here }}" }
- case: a new file does not take its folder's group
  before: mkdir -m 2775 a && { chgrp 4711 a 2>/dev/null || true; }
  copy: { content: a, dest: "{{ here }}/a/b" }
- case: fragments on the host are joined in the order of their names
  before: mkdir -p d/sub && printf a >d/10 && echo b >d/9 && touch d/B && echo h >d/.h && ln -s 9 d/l && printf z >d/z
  assemble: { src: "{{ here }}/d", dest: "{{ here }}/all", delimiter: '--\n', mode: "0640" }
- case: only the chosen fragments are joined
  before: mkdir d && echo a >d/a.conf && echo b >d/b.conf && echo h >d/.h.conf && echo c >d/c.bak && echo old >all
  assemble:
    {
      src: "{{ here }}/d",
      dest: "{{ here }}/all",
      regexp: "conf$",
      ignore_hidden: true,
      delimiter: "#\n",
      backup: true,
    }
- case: fragments of the playbook's own are joined
  assemble: { src: parts, dest: "{{ here }}/all", remote_src: false, delimiter: '#\n' }
