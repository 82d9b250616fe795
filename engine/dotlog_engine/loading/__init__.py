"""From the sentences of rule files to one program of plain clauses."""
