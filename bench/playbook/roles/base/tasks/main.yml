- name: Install the tools
  ansible.builtin.package:
    name: "{{ base_packages }}"

- name: Add the group
  ansible.builtin.group:
    name: "{{ base_user }}"
    system: true

- name: Add the account
  ansible.builtin.user:
    name: "{{ base_user }}"
    group: "{{ base_user }}"
    home: "{{ base_home }}"
    shell: /usr/sbin/nologin
    system: true

- name: Make its folders
  ansible.builtin.file:
    path: "{{ base_home }}/{{ item }}"
    state: directory
    owner: "{{ base_user }}"
    group: "{{ base_user }}"
    mode: "0755"
  loop: "{{ base_folders }}"

- name: Raise its limit of open files
  ansible.builtin.lineinfile:
    path: /etc/security/limits.conf
    regexp: "^{{ base_user }} soft nofile "
    line: "{{ base_user }} soft nofile {{ base_open_files }}"

- name: Write the message of the day
  ansible.builtin.template:
    src: motd.j2
    dest: /etc/motd
    mode: "0644"

- name: Run cron
  ansible.builtin.service:
    name: cron
    state: started
    enabled: true
