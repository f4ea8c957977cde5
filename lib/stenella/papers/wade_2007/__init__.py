"""Wade, Watters, Gerrodette and Reilly (2007): why two dolphin stocks had not recovered."""
