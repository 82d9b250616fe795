"""Prints syntax trees. Whatever it prints parses back to the same tree."""

from typing import NamedTuple

from dotlog.languages.dot.notation import syntax as s

# The precedences among which a rule file places its own forms.
ARROW, INTERSECTION, APPLICATION, SELECTION = 20, 60, 90, 100
# How tightly a place binds: an open-ended form needs brackets in any but the first.
_LOOSE, _LEFT_OF_ARROW, _OPERAND, _ARGUMENT = 0, ARROW + 1, INTERSECTION + 1, SELECTION
# The commonest of the nodes that never need brackets.
_CLOSED = frozenset([s.Var, s.Select, s.Get, s.Top, s.Bot, s.Field, s.Member])


class Style(NamedTuple):
    unicode: bool = False
    # `{A <: U; a: T}` for `{A: Bot..U} & {a: T}`.
    sugar: bool = True
    # pidot writes the empty record `{}`.
    records: bool = False
    # For a reader: a variable that the user did not name is shown as the term that it stands for.
    inline: bool = False


PLAIN = Style()
_ASCII = {"top": "Top", "bot": "Bot", "and": " & ", "arrow": " -> ", "all": "all", "mu": "mu"}
_ASCII |= {"fun": "fun", "new": "new", "fat": " => ", "turnstile": " |- "}
_UNICODE = {"top": "⊤", "bot": "⊥", "and": " ∧ ", "arrow": " → ", "all": "∀", "mu": "μ"}
_UNICODE |= {"fun": "λ", "new": "ν", "fat": " ⇒ ", "turnstile": " ⊢ "}


def show(node: s.Node | tuple[s.TypeDef | s.FieldDef, ...], style: Style = PLAIN) -> str:
    printer = _Printer(style)
    if isinstance(node, tuple):
        printer.braces(None, node)
    else:
        printer.write(node, _LOOSE)
    return "".join(printer.pieces)


def _declarations(node: s.Node) -> list[s.Field | s.Member] | None:
    """The members of `{D1; D2; ...}`, if the type can be written so."""
    found: list[s.Field | s.Member] = []
    while isinstance(node, s.And) and isinstance(node.right, s.Field | s.Member):
        found.append(node.right)
        node = node.left
    return [node, *reversed(found)] if isinstance(node, s.Field | s.Member) else None


class _Printer:
    def __init__(self, style: Style) -> None:
        self.style = style
        self.signs = _UNICODE if style.unicode else _ASCII
        self.pieces: list[str] = []

    def put(self, *parts: str | s.Node) -> None:
        for part in parts:
            if isinstance(part, str):
                self.pieces.append(part)
            else:
                self.write(part, _LOOSE)

    def write(self, node: s.Node, place: int) -> None:
        if place != _LOOSE and place > self.tightness(node):
            self.put("(", node, ")")
        elif not (self.type(node) or self.term(node)):
            self.judgement(node)

    def tightness(self, node: s.Node) -> int:
        if node.__class__ in _CLOSED:
            return _ARGUMENT
        match node:
            case s.All(None):
                return ARROW
            case s.All() | s.Generic() | s.Fun() | s.TypeFun() | s.Let() | s.Case():
                return _LOOSE
            case s.And():
                return _ARGUMENT if self.style.sugar and _declarations(node) else INTERSECTION
            case s.App() | s.New() | s.NewRecord():
                return INTERSECTION if isinstance(node, s.New | s.NewRecord) else APPLICATION
            case s.Form(shape):
                return int(shape.tightness)
        return _ARGUMENT

    def form(self, node: s.Form) -> None:
        parts = iter(node.parts)
        for item, place, space in node.shape.layout():
            self.put(space)
            if item.kind == "token":
                self.put(item.text)
            elif isinstance(part := next(parts), s.Several):
                for number, element in enumerate(part.parts):
                    self.put(f"{item.text} " if number else "")
                    self.write(element, _LOOSE if item.text else _ARGUMENT)
            else:
                self.write(part, place)

    def type(self, node: s.Node) -> bool:
        signs = self.signs
        match node:
            case s.Var():
                self.pieces.append(node.name)
            case s.Select() | s.Get():
                path = node.path if isinstance(node, s.Select) else node.owner
                self.write(path, _LEFT_OF_ARROW if isinstance(path, s.NewRecord) else _ARGUMENT)
                self.pieces += ".", node.label
            case s.Top():
                self.put("{}" if self.style.records else signs["top"])
            case s.Bot():
                self.put(signs["bot"])
            case s.Field() | s.Member():
                self.braces(None, (node,))
            case s.And():
                self.intersection(node)
            case s.All(None, parameter, result):
                self.write(parameter, _LEFT_OF_ARROW)
                self.put(signs["arrow"])
                self.write(result, ARROW if isinstance(result, s.Form) else _LOOSE)
            case s.Form():
                self.form(node)
            case s.Word(word):
                self.put(str(word))
            case s.All(str(name), parameter, result):
                self.put(signs["all"], "(", name, ": ", parameter, ") ", result)
            case s.Mu(name, body):
                if self.style.sugar and (members := _declarations(body)):
                    self.braces(name, tuple(members))
                else:
                    self.put(signs["mu"], "(", name, ": ", body, ")")
            case s.Singleton(path):
                self.write(path, _ARGUMENT)
                self.put(".type")
            case s.Abbreviation(name, arguments):
                self.put(name)
                self.brackets(arguments)
            case s.Generic(parameters, result):
                self.put(signs["all"])
                self.parameters(parameters)
                self.put(" ", result)
            case s.Record(entries):
                self.record("{", entries, "}")
            case s.Hole(name):
                self.put("?", name or "")
            case _:
                return False
        return True

    def brackets(self, arguments: tuple[s.Node, ...]) -> None:
        for position, argument in enumerate(arguments):
            self.put(", " if position else "[", argument)
        self.put("]" if arguments else "")

    def parameters(self, parameters: tuple[s.Member, ...]) -> None:
        for position, parameter in enumerate(parameters):
            self.put(", " if position else "[")
            self.bounds(parameter.label, parameter.lower or s.Bot(), parameter.upper)
        self.put("]")

    def bounds(self, label: str, lower: s.Type, upper: s.Type) -> None:
        self.put(label, *(() if isinstance(lower, s.Bot) else (" >: ", lower)))
        self.put(*(() if isinstance(upper, s.Top) else (" <: ", upper)))

    def intersection(self, node: s.Node) -> None:
        operands: list[s.Node] = []
        while isinstance(node, s.And):
            operands.append(node.right)
            node = node.left
        operands.append(node)
        operands.reverse()
        leading = 0
        while self.style.sugar and leading < len(operands):
            if not isinstance(operands[leading], s.Field | s.Member):
                break
            leading += 1
        if leading:
            self.braces(None, tuple(operands[:leading]))
        for position in range(leading, len(operands)):
            self.put(self.signs["and"] if position else "")
            self.write(operands[position], _OPERAND)

    def term(self, node: s.Node) -> bool:
        signs = self.signs
        match node:
            case s.App(function, argument):
                self.write(function, APPLICATION)
                self.put(" ")
                self.write(argument, _ARGUMENT)
            case s.Fun(name, parameter, body):
                self.put(signs["fun"], "(", name, ": ", parameter, ") ", body)
            case s.TypeFun(parameters, body):
                self.put(signs["fun"])
                self.parameters(parameters)
                self.put(" ", body)
            case s.TypeApp(function, arguments):
                self.write(function, _ARGUMENT)
                self.brackets(arguments)
            case s.Let(name, annotation, bound, body):
                self.put("let ", name, *((": ", annotation) if annotation else ()), " = ")
                self.write(bound, _OPERAND if isinstance(bound, s.Let) else _LOOSE)
                self.put(" in ", body)
            case s.TypeDef() | s.FieldDef():
                self.braces(None, (node,))
            case s.New(name, self_type, tag, definitions):
                self.put(
                    signs["new"], *(("(", name or "_", ": ", self_type, ")") if self_type else ())
                )
                self.put(*(("[", tag, "]") if tag else ()), " ")
                self.braces(None if self_type else name, definitions)
            case s.NewRecord(members):
                self.record("new(", members, ")")
            case s.Case(scrutinee, name, pattern, then, otherwise):
                self.put("case ", scrutinee, " of ", name, ": ", pattern, signs["fat"], then)
                self.put(" else", signs["fat"], otherwise)
            case s.Ascribe(term, annotation):
                self.put("(", term, " : ", annotation, ")")
            case _:
                return False
        return True

    def judgement(self, node: s.Node) -> None:
        match node:
            case s.Subtyping(sub, supertype, both_ways):
                self.put(sub, " =:= " if both_ways else " <: ", supertype)
            case s.Typing(term, annotation):
                self.put(term, " : ", annotation)
            case s.Binding(name, annotation):
                self.put(name, ": ", annotation)
            case s.Several(parts):
                for position, part in enumerate(parts):
                    self.put(", " if position else "", part)
            case s.Query(context, question):
                for position, binding in enumerate(context):
                    self.put(", " if position else "", binding)
                self.put(self.signs["turnstile"] if context else "", question)
            case _:
                raise TypeError(f"not a syntax tree: {type(node).__name__}")

    def braces(self, name: str | None, entries: tuple[s.Node, ...]) -> None:
        self.put("{", name + self.signs["fat"] if name else "")
        for position, entry in enumerate(entries):
            self.put("; " if position else "")
            self.entry(entry)
        self.put("}")

    def entry(self, entry: s.Node) -> None:
        match entry:
            case s.Field(label, annotation):
                self.put(label, ": ", annotation)
            case s.TypeDef(label, definition):
                self.put(label, " = ", definition)
            case s.FieldDef(label, annotation, term):
                self.put(label, *((": ", annotation) if annotation else ()), " = ", term)
            case s.Member(label, lower, upper):
                self.member(label, lower or s.Bot(), upper)

    def member(self, label: str, lower: s.Type, upper: s.Type) -> None:
        if self.style.sugar and (lower is upper or lower == upper):
            self.put(label, " = ", upper)
        elif self.style.sugar and (isinstance(lower, s.Bot) or isinstance(upper, s.Top)):
            self.bounds(label, lower, upper)
        else:
            self.put(label, ": ")
            self.write(lower, _LEFT_OF_ARROW)
            self.put("..", upper)

    def record(self, opening: str, entries: tuple[s.Node, ...], closing: str) -> None:
        self.put(opening)
        for position, entry in enumerate(entries):
            self.put("; " if position else "")
            match entry:
                case s.Member(label, None, upper):
                    self.put("type ", label, " <: ", upper)
                case s.Member(label, s.Node() as lower, upper):
                    self.put("type ", label, " = ", lower, "..", upper)
                case _:
                    self.put("val ")
                    self.entry(entry)
        self.put(closing)
