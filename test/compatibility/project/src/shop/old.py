"excluded".uper()
