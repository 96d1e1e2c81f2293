- case: the last match is replaced
  before: printf 'a=1\n#a=2\nb' >f
  lineinfile: { path: "{{ here }}/f", regexp: "^#?a=", line: a=3, mode: "0600", backup: true }
- case: groups
  before: printf 'port = 80\n' >f
  lineinfile: { path: "{{ here }}/f", regexp: '^(?P<key>\w+) = (\d+)$', line: '\g<key> = \g<2>80', backrefs: true }
- case: after the first neighbour
  before: printf '[a]\n[b]\n' >f
  lineinfile: { path: "{{ here }}/f", insertafter: '^\[', firstmatch: true, line: x }
- case: a new file in a new folder
  lineinfile: { path: "{{ here }}/a/f", line: x, create: true }
- case: a missing file
  lineinfile: { path: "{{ here }}/f", line: x }
- case: lines go, through a link
  before: printf 'a.b\naxb\r\nxa.b\n' >f && ln -s f link
  lineinfile: { path: "{{ here }}/link", search_string: a.b, state: absent }
- case: between two patterns
  before: printf 'a=1\n[b]\na=2\na=3\n[c]\na=4\n' >f
  replace: { path: "{{ here }}/f", after: '\[b\]', before: '\[c\]', regexp: '^(a=\d)$', replace: '#\1' }
- case: a block is replaced
  before: printf 'a\n<BEGIN>\nold\n<END>\nb\n' >f
  blockinfile: { path: "{{ here }}/f", marker: "<{mark}>", block: "x\ny" }
- case: a block before a pattern of several lines
  before: printf 'a\nb\na\nc' >f
  blockinfile: { path: "{{ here }}/f", insertbefore: '(?m)^a\nb', block: x }
- case: an empty neighbour is none
  before: printf 'a\nb\n' >f
  lineinfile: { path: "{{ here }}/f", insertbefore: "", line: x }
