"""What RakMK B4 and SP 52-101 share in Pieli: their data files, their mechanics and what they borrow."""
