"""The predicates that the hosts provide."""

# To an extension these are names like any other.
OF_THE_BASE = {"note/2", "noted/2", "small_number/1"}
PRIMITIVES = frozenset(
    {"true/0", "fail/0", ",/2", ";/2", "->/2", "\\+/1", "once/1", "findall/3", "quietly/1"}
    | {"=/2", "\\=/2", "==/2", "\\==/2", "is/2", "</2", ">/2", "=</2", ">=/2"}
    | {"known/1", "within/2", "doubt/1", "doubted/1", "rank/3", "has_rule/1", "|-/2"}
    | {"given/2", *OF_THE_BASE}
)
# These have a meaning only where a value may be unbound.
LOGIC_PRIMITIVES = frozenset({"var/1", "nonvar/1", "copy_term/2", "unify_with_occurs_check/2"})
