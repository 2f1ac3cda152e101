"""Messages for the user, and the catalogues that translate them."""
