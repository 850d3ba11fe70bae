import rates


def with_fee(total, fee):
    return total + fee


def taxed(price):
    return price * rates.tax()


def known_faults():
    with_fee(30, "4")


def known_typo():
    return "tea".uper()
