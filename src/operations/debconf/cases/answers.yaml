systems: [openrc]
before: |
  printf 'shop shop/port string 80\nshop shop/key password old\n' | debconf-set-selections
cases:
  - case: an answer is replaced
    step: { package: shop, question: shop/port, type: string, value: 80 and 443 }
    changes: [answer shop/port]
    holds: "debconf-show shop | grep 'shop/port: 80 and 443$'"

  - case: a password is compared too
    step: { package: shop, question: shop/key, type: password, password: old }
