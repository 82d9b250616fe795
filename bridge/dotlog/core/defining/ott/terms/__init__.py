"""Terms in the notation of an Ott file, as rules and queries write them."""
