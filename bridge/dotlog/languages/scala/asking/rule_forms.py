"""How the rules of Scala are shown."""

from dotlog.core.rendering.rules import Notation

_ATOMS = {"any": "Any", "nothing": "Nothing", "unit": "()", "none": "none"}
_FORMS = {
    "or/2": "{} | {}",
    "and/2": "{} & {}",
    "app/2": "{}[{}]",
    "cls/2": "{}#{}",
    "gap/1": "gap({})",
    "refined/3": "{} {{{}: {}}}",
    "rec/2": "{{{} ⇒ {}}}",
    "bounds/2": "{}..{}",
    "byname/1": "⇒ {}",
    "repeated/1": "{}*",
    "stable/1": "val {}",
    "nullary/1": "def {}",
    "method/3": "({1}): {2}",
    "poly/2": "[{}] {}",
    "match/3": "{0} match {{{2}}}",
    "case/3": "case {1} ⇒ {2}",
    "[|]/2": "{}; {}",
    "fun/2": "({}) ⇒ {}",
    "use/1": "{}",
    "base/3": "baseType({}, {}) = {}",
    "seen/4": "asSeenFrom({}, {}, {}) = {}",
    "inherited/3": "{} in the instance {} is {}",
    "has/4": "memberType({}, {}, {}) = {}",
    "implies/2": "{} <: {} is implied",
    "alias/3": "{1} is an alias of {2}",
    "bounded/4": "{1} has the bounds {2}..{3}",
    "class_type/3": "{} is the class {}, with the arguments {}",
    "is_path/1": "{} is a path",
    "is_top/1": "{} is Any or AnyKind",
    "base_type/4": "baseType({1}, {2}) = {3}",
    "offered/4": "{3} is an alternative of {1}",
    "disjoint/3": "{1} and {2} are disjoint",
    "substituted/3": "{2} is {1} with {0}",
}
NOTATION = Notation(_ATOMS | _FORMS)
