# An Ansible playbook, which scc compiles as it is:
#   scc build site.yml && dist/site.cjs -i hosts.ini
- name: Set up the shop
  hosts: web
  become: true
  serial: 1
  roles:
    - shop
