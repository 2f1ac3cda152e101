"""From members to what the analyses work on."""
