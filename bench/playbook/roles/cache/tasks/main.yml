- name: Read the system's settings
  ansible.builtin.include_vars: "{{ ansible_os_family }}.yml"

- name: Install memcached
  ansible.builtin.package:
    name: memcached
    state: present

- name: Configure memcached
  ansible.builtin.template:
    src: memcached.conf.j2
    dest: "{{ cache_config }}"
    owner: root
    group: root
    mode: "0644"
  notify: Restart memcached

- name: Tell the shop of the cache
  ansible.builtin.lineinfile:
    path: "{{ base_home }}/shared/settings"
    regexp: ^CACHE=
    line: "CACHE=127.0.0.1:{{ cache_port }}"
    create: true
    owner: "{{ base_user }}"
    mode: "0640"

- name: Run memcached
  ansible.builtin.service:
    name: memcached
    state: started
    enabled: true
