- name: Read the system's settings
  ansible.builtin.include_vars: "{{ ansible_os_family }}.yml"

- name: Choose the server's account
  ansible.builtin.set_fact:
    web_user: "{{ web_default_user }}"
  when: web_user is not defined

- name: Install on Debian
  ansible.builtin.include_tasks: debian.yml
  when: ansible_os_family == 'Debian'

- name: Install on other systems
  ansible.builtin.package:
    name: nginx
  when: ansible_os_family != 'Debian'

- name: Remove the default site
  ansible.builtin.file:
    path: "{{ web_sites }}/default"
    state: absent
  notify: Reload nginx

- name: Make the site's folder
  ansible.builtin.file:
    path: "{{ web_root }}"
    state: directory
    owner: "{{ web_user }}"
    mode: "0755"

- name: Write the front page
  ansible.builtin.copy:
    content: "Welcome to {{ web_names | first }}\n"
    dest: "{{ web_root }}/index.html"
    mode: "0644"

- name: Configure the site
  ansible.builtin.template:
    src: site.conf.j2
    dest: /etc/nginx/sites-available/shop.conf
    owner: root
    group: root
    mode: "0644"
  notify: Reload nginx

- name: Enable the site
  ansible.builtin.file:
    src: /etc/nginx/sites-available/shop.conf
    dest: "{{ web_sites }}/shop.conf"
    state: link
  notify: Reload nginx

- name: Set the number of workers
  ansible.builtin.lineinfile:
    path: /etc/nginx/nginx.conf
    regexp: ^worker_processes
    line: "worker_processes {{ web_workers }};"
  notify: Reload nginx

- name: Run nginx
  ansible.builtin.service:
    name: nginx
    state: started
    enabled: true
