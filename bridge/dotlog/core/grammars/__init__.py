"""The grammar of a rule file: its forms, and the parser and the printer that follow from them."""
