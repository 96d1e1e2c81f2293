- name: Make the folders
  ansible.builtin.file:
    path: "{{ shop_root }}/{{ item }}"
    state: directory
    mode: "0755"
  loop: [config, logs]

- name: Write the configuration
  ansible.builtin.template:
    src: shop.conf.j2
    dest: "{{ shop_root }}/config/shop.conf"
    mode: "0644"
  notify: Reload the shop
