"""The one-line questions of the compiler's own tests, in a checkout of scala/scala3."""
