- name: Install nginx
  ansible.builtin.apt:
    name: nginx
    state: present
