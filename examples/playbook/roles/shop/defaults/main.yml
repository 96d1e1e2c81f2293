shop_root: /opt/shop
shop_port: 8080
shop_workers: 2
shop_reload: systemctl reload shop
