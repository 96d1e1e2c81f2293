web_root: /var/www/shop
web_port: 8080
web_names: [shop.test, www.shop.test]
web_workers: "{{ ansible_processor_vcpus }}"
