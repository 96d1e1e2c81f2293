shop_port: 8443
