"""From the sentences of rule files to clauses in one plain form."""
