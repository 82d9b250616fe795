"""Questions about Scala, answered by Scala's own rules."""
