"""What the productions of an Ott file mean, by its Coq output."""
