"""Writes a term of the rules as Scala, with the shortest names that mean it in a scope."""

import re

from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.scopes import arguments_of, is_a, package
from dotlog.languages.scala.naming.terms import OBJECT, Resolver, Site, replaced
from dotlog.languages.scala.source.tokens import written_name
from dotlog_engine.terms import Term, Value, elements, make

_FUNCTION, _UNION, _INTERSECTION, _INFIX, _SIMPLE = range(5)
_ATOMS = {"any": "Any", "nothing": "Nothing", "anykind": "AnyKind", "java_object": "Object"}
_SIGNS = {"co": "+", "contra": "-"}
_LONGEST: int = strategy("shown")["letters_of_a_type"]
_NAMED_TUPLE = make("sel", make("val", "scala.NamedTuple"), "NamedTuple")
PATHS = ("val", "dot", "this", "bp", "witness")


def gap_text(gap: Term) -> str:
    match gap.args[0]:
        case Term("missing", (Term(_, (_, name)),)):
            return f"a member `{name}` that is not declared"
        case Term("inferred" | "anonymous", (text,)):
            return str(text)
    return str(gap.args[0])


class Printer:
    def __init__(self, resolver: Resolver, site: Site, question: Declaration | None = None) -> None:
        self.resolver, self.site, self.question = resolver, site, question
        self.scala_2 = False
        # A question may leave out the object that holds a name, but code may not.
        self.is_code = False
        self._texts: dict[Value, tuple[str, int]] = {}
        # The names of variables that the rules made.
        self.names: dict[Value, str] = {}

    def __call__(self, term: Value, above: int = _FUNCTION) -> str:
        if term not in self._texts:
            with self.resolver.asking(self.question):
                text, level = self._type(term)
            self._texts[term] = text if len(text) <= _LONGEST else f"{text[:_LONGEST]}...", level
        text, level = self._texts[term]
        return f"({text})" if level < above else text

    def for_code(self) -> "Printer":
        other = Printer(self.resolver, self.site, self.question)
        other.is_code = True
        return other

    def operand(self, term: Value) -> str:
        return self(term, _UNION)

    def means(self, name: str, is_type: bool, term: Value) -> bool:
        scope, at = self.site.scope, self.site.at
        found = self.resolver.scopes.lookup((is_type, name), scope, at, is_code=self.is_code)
        is_meant = found == term
        return is_meant and (is_type or not self._is_hidden(name, term))

    def _is_hidden(self, name: str, term: Value) -> bool:
        """A class is also a value that makes it, and a block's value hides from its first line."""
        resolver, scope = self.resolver, self.site.scope
        made = resolver.scopes.declaration(
            resolver.scopes.lookup((True, name), scope, self.site.at) or ""
        )
        meant = resolver.scopes.declaration(term)
        if made and meant and made.kind == "class" and made.origin.kind == "source":
            has_companion = bool(made.owner and (False, name) in made.owner.declared)
            if not has_companion and meant.is_template:
                return True
        later = [
            value
            for block in scope.enclosing()
            for value in (block.declared.get((False, name), ()) if block.kind == "block" else ())
            if value.at > self.site.at
            and value.kind in ("val", "var")
            and not {"bound", "lazy"} & value.flags
        ]
        return bool(later) and not (meant and meant.owner and meant.owner.at > later[0].at)

    def qualified(self, declaration: Declaration, is_type: bool) -> str:
        """A static declaration, after as much of its owner's name as it takes."""
        reference, name = (
            self.resolver.scopes.reference(declaration),
            written_name(declaration.name),
        )
        owner = declaration.owner
        if (
            owner is None
            or not declaration.is_static
            or self.means(declaration.name, is_type, reference)
        ):
            return name
        if owner.kind == "object" and not owner.name.endswith("package"):
            return f"{self.qualified(owner, False)}.{name}"
        holder = next(around for around in owner.enclosing() if around.kind == "package")
        words = list(filter(None, holder.full_name.split(".")))
        is_inner = words[:-1] not in ([], ["scala"])
        if is_inner and self.means(words[-1], False, package(holder.full_name)):
            return f"{written_name(words[-1])}.{name}"
        is_rooted = not words or self.means(words[0], False, package(words[0]))
        return ".".join([*([] if is_rooted else ["_root_"]), *map(written_name, words), name])

    def path(self, term: Value) -> str:
        with self.resolver.asking(self.question):
            return self._path(term)

    def _path(self, term: Value) -> str:
        if term in self.names:
            return self.names[term]
        match term:
            case Term("dot", (holder, name)):
                plain = self.means(name, False, term) or self._is_self(holder)
                return written_name(name) if plain else f"{self.path(holder)}.{written_name(name)}"
            case Term("this", _) if declaration := self.resolver.scopes.declaration(term):
                nearest = next((t for t in self.site.scope.enclosing() if t.is_template), None)
                return "this" if declaration is nearest else f"{declaration.name}.this"
            case Term("val", (name,)):
                declaration = self.resolver.scopes.declaration(term)
                return (
                    self.qualified(declaration, False)
                    if declaration
                    else str(name).partition("@")[0]
                )
            case Term("bp", (name,)):
                return "this" if self._is_self(term) else written_name(name)
            case Term("witness", (_, "self", declared)):
                return f"(_: {self(declared)})"
            case Term("witness", (_, variable, _)):
                return self.path(variable)
        return self(term, _SIMPLE)

    def _is_self(self, term: Value) -> bool:
        return isinstance(term, Term) and term.functor == "bp" and term.args[0].startswith("this$")

    def _selected(self, holder: Value, name: str, term: Value) -> str:
        if self._is_self(holder) or self.means(name, True, term):
            return written_name(name)
        if self.means(name, True, make("sel", holder, name)):
            return written_name(name)
        declaration = self.resolver.scopes.declaration(holder) if is_a(holder, "val") else None
        if declaration and declaration.name.endswith("package") and declaration.owner:
            return f"{declaration.owner.full_name}.{written_name(name)}".lstrip(".")
        if isinstance(holder, Term) and holder.functor == "witness" and holder.args[1] == "self":
            return f"{self(holder.args[2], _SIMPLE)}#{written_name(name)}"
        if is_a(holder, *PATHS):
            return f"{self.path(holder)}.{written_name(name)}"
        return f"{self(holder, _SIMPLE)}#{written_name(name)}"

    def _type(self, term: Value) -> tuple[str, int]:
        if not isinstance(term, Term):
            return _ATOMS.get(str(term), str(term)), _SIMPLE
        match term:
            case Term("or", (left, right)):
                return f"{self(left, _UNION)} | {self(right, _UNION)}", _UNION
            case Term("and", (left, right)):
                parts = self(left, _INTERSECTION), self(right, _INTERSECTION)
                return (" with " if self.scala_2 else " & ").join(parts), _INTERSECTION
            case Term("app", (Term("lam", (formals, body)), arguments)):
                pairs = zip(elements(formals), elements(arguments), strict=False)
                return self._type(
                    replaced(body, {formal.args[0]: given for formal, given in pairs})
                )
            case Term("app", (head, arguments)):
                return self._applied(head, list(elements(arguments)))
            case Term("lam", (parameters, body)):
                return f"{self.parameters(parameters)} =>> {self(body)}", _FUNCTION
            case Term("depfun", (_, method)):
                return self._function(method), _FUNCTION
            case Term(
                "refined",
                (Term("cls", (_, "scala.PolyFunction")), _, Term("poly", (formals, method))),
            ):
                return f"{self.parameters(formals)} => {self._function(method)}", _FUNCTION
            case Term("refined" | "rec", _):
                return self._refined(term), _INFIX
            case Term("match", (scrutinee, _, cases)):
                rows = [
                    f"case {self(c.args[1], _UNION)} => {self(c.args[2])}" for c in elements(cases)
                ]
                return f"{self(scrutinee, _UNION)} match {{ {'; '.join(rows)} }}", _FUNCTION
            case Term("wild" | "some" | "range" as form, sides):
                sign = "_" if form == "some" or self.scala_2 else "?"
                return sign + self.bounds(*sides), _FUNCTION
            case Term("byname", (inner,)):
                return f"=> {self(inner)}", _FUNCTION
            case Term("bounds" | "stable" | "nullary" | "method" | "poly", _):
                return self.member("", term), _FUNCTION
        return self._simple(term), _SIMPLE

    def _simple(self, term: Term) -> str:
        if term in self.names and not is_a(term, *PATHS):
            return self.names[term]
        match term:
            case Term("cls", (prefix, name)):
                if (
                    term == OBJECT
                    or (declaration := self.resolver.scopes.declaration(term)) is None
                ):
                    return "AnyRef" if term == OBJECT else str(name)
                if declaration.kind == "object":
                    reference = self.resolver.scopes.reference(declaration)
                    reference = (
                        reference if prefix == "none" else make("dot", prefix, declaration.name)
                    )
                    return f"{self.path(reference)}.type"
                if not declaration.name:
                    return "".join(map(self, self.resolver.parents(declaration)[:1]))
                if prefix == "none":
                    return self.qualified(declaration, True)
                return self._selected(prefix, declaration.name, term)
            case Term("sel", (holder, name)):
                return self._selected(holder, name, term)
            case Term("ref", (name,)):
                declaration = self.resolver.scopes.declaration(term)
                text = (
                    self.qualified(declaration, True)
                    if declaration
                    else str(name).partition("@")[0]
                )
                return re.sub(r"\$\d+$", "", text)
            case Term("bv", (Term("pattern" | "last", (variable,)),)):
                return self(variable)
            case Term("bv", (name,)):
                return re.sub(r"^_\d+$", "_", name.rpartition("#")[2]).replace("$", "")
            case Term("fresh", (_, _, variable)):
                return self(variable).replace("_", "X")
            case Term("captured", (path, _, variable)):
                return f"{self.path(path)}.{self(variable)}"
            case Term("lit", (_, text)):
                return str(text)
            case Term("repeated", (inner,)):
                return f"{self(inner, _SIMPLE)}*"
            case Term("witness", (_, "self", declared)):
                return self(declared, _SIMPLE)
            case Term("typeof", (Term("dot", (_, name)) as path,)) if "$" in self.path(path):
                return f"<the type of the pattern's {name}>"
            case Term("typeof", (path,)):
                return f"<the type of {self.path(path)}>"
        return f"{self.path(term)}.type" if is_a(term, *PATHS) else "<unknown>"

    def _applied(self, head: Value, arguments: list[Value]) -> tuple[str, int]:
        name = head.args[1] if isinstance(head, Term) and head.functor == "cls" else ""
        plain = not any(is_a(argument, "wild", "some") for argument in arguments)
        if plain and (found := re.fullmatch(r"scala\.(Context)?Function\d+", name)):
            *inputs, result = arguments
            bare = len(inputs) == 1 and not self.operand(inputs[0]).startswith("(")
            left = (
                self(inputs[0])
                if bare
                else f"({', '.join([self(input_type) for input_type in inputs])})"
            )
            return f"{left} {'?=>' if found[1] else '=>'} {self(result)}", _FUNCTION
        if plain and len(arguments) > 1 and re.fullmatch(r"scala\.Tuple\d+", name):
            return f"({', '.join([self(argument) for argument in arguments])})", _SIMPLE
        if head == _NAMED_TUPLE and len(arguments) == 2:
            labels, parts = map(arguments_of, arguments)
            if len(labels) == len(parts) > 0 and all(is_a(label, "lit") for label in labels):
                rows = [f"{self(n)[1:-1]}: {self(t)}" for n, t in zip(labels, parts, strict=True)]
                return f"({', '.join(rows)})", _SIMPLE
        if plain and name == "scala.*:" and len(arguments) == 2:
            return f"{self(arguments[0], _SIMPLE)} *: {self(arguments[1], _INFIX)}", _INFIX
        return (
            f"{self(head, _SIMPLE)}[{', '.join([self(argument) for argument in arguments])}]",
            _SIMPLE,
        )

    def _function(self, method: Term) -> str:
        passing, arguments, result = method.args
        arrow = "=>" if passing == "plain" else "?=>"
        return f"{self._values('plain', arguments)} {arrow} {self(result)}"

    def _refined(self, term: Value) -> str:
        rows: list[str] = []
        while isinstance(term, Term) and term.functor in ("refined", "rec"):
            if term.functor == "refined":
                rows.insert(0, self.member(term.args[1].args[0], term.args[2]))
            term = term.args[1 if term.functor == "rec" else 0]
        parent = "" if term == OBJECT else f"{self(term, _SIMPLE)} "
        return f"{parent}{{ {'; '.join(rows)} }}"

    def bounds(self, lower: Value, upper: Value) -> str:
        below = "" if lower == "nothing" else f" >: {self(lower, _UNION)}"
        return below + ("" if upper == "any" else f" <: {self(upper, _UNION)}")

    def _constructor(self, lower: Value, upper: Value) -> str:
        brackets = ""
        if isinstance(upper, Term) and upper.functor == "lam":
            brackets, upper = self.parameters(upper.args[0]), upper.args[1]
            lower = lower.args[1] if isinstance(lower, Term) and lower.functor == "lam" else lower
        return brackets + (f" = {self(upper)}" if lower == upper else self.bounds(lower, upper))

    def parameters(self, parameters: Value) -> str:
        rows = [
            _SIGNS.get(variance, "") + self(variable) + self._constructor(lower, upper)
            for variable, variance, lower, upper in [
                parameter.args for parameter in elements(parameters)
            ]
        ]
        return f"[{', '.join(rows)}]"

    def _values(self, passing: str, arguments: Value) -> str:
        rows = [
            ("" if name.args[0].startswith("x$") else f"{self.path(name)}: ") + self(declared)
            for name, declared in [argument.args for argument in elements(arguments)]
        ]
        return f"({'' if passing == 'plain' else passing + ' '}{', '.join(rows)})"

    def signature(self, info: Value) -> str:
        """What follows the name of a member."""
        match info:
            case Term("bounds", sides):
                return self._constructor(*sides)
            case Term("poly", (parameters, result)):
                return self.parameters(parameters) + self.signature(result)
            case Term("method", (passing, arguments, result)):
                return self._values(passing, arguments) + self.signature(result)
            case Term("stable" | "nullary", (declared,)):
                return f": {self(declared)}"
        return f": {self(info)}"

    def member(self, name: str, info: Value) -> str:
        keyword = "type" if is_a(info, "bounds") else "val" if is_a(info, "stable") else "def"
        return f"{keyword} {written_name(name) if name else '_'}{self.signature(info)}"
