"""Shows the rules of Ott files as they are written, as text or by their `tex` homs."""
