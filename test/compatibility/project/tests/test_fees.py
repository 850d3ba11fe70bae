from shop.fees import taxed

taxed(2.5)
