- name: Reload the shop
  ansible.builtin.command: "{{ shop_reload }}"
