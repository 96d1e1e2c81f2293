- case: a download takes the server's name
  get_url: { url: "{{ site }}/named", dest: "{{ here }}", mode: "0600" }
- case: a file that is new enough stays
  before: echo old >a
  get_url: { url: "{{ site }}/text", dest: "{{ here }}/a" }
- case: a checksum from a list
  before: echo old >a
  get_url: { url: "{{ site }}/text", dest: "{{ here }}/a", checksum: "sha512:{{ site }}/sums" }
- case: a wrong checksum
  get_url: { url: "{{ site }}/text", dest: "{{ here }}/a", checksum: "md5:00" }
- case: a login, after a redirect
  get_url: { url: "{{ site }}/moved/private", dest: "{{ here }}/a", username: ada, password: 'pass"word' }
- case: JSON goes and comes
  uri: { url: "{{ site }}/echo", method: put, body: { a: [1, é] }, body_format: json, headers: { X-Note: "a b" } }
- case: a form is not redirected
  uri: { url: "{{ site }}/moved/echo", method: POST, body: { a: b c }, body_format: form-urlencoded, status_code: 302 }
- case: another status fails
  uri: { url: "{{ site }}/none", return_content: true }
- case: an answer is saved
  uri: { url: "{{ site }}/moved/text", dest: "{{ here }}/a", return_content: true }
