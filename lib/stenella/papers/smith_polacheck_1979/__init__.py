"""Smith and Polacheck (1979): how errors travel through a back-calculation."""
