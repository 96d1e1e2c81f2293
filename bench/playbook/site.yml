- hosts: all
  become: true
  roles: [base, web, cache]
