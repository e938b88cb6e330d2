"""Sites and their files on disk."""
