"""How the rules of the DOT calculi are shown."""

from collections.abc import Iterator

from dotlog.core.grammars.forms import ENTRY, JUDGEMENT, LOWER, UPPER
from dotlog.core.grammars.grammar import Grammar
from dotlog.core.rendering.figures import Production
from dotlog.core.rendering.rules import Notation
from dotlog.languages.dot.notation.shapes import Added
from dotlog_engine.trees import Struct, Tree, Var

_ATOMS = {"top": "⊤", "bot": "⊥", "none": "", "untagged": "", "[]": "[]"}
# Every bound variable is shown as x. A form's arguments stand in order, unless numbered.
_FORMS = {
    "~>*/2": "{} ↝* {}",
    "layer/2": "[{}] {}",
    "defines/3": "{1} : {2}, for the object {0}",
    "reduces/3": "{0} → {2}, with the store {1}",
    "evaluates/2": "{} ⇓ {}",
    "fld/2": "{{{}: {}}}",
    "typ/3": "{{{}: {}..{}}}",
    "upper/2": "{{{} <: {}}}",
    "and/2": "{} ∧ {}",
    "all/2": "∀(x: {}) {}",
    "mu/1": "μ(x: {})",
    "sel/2": "{}.{}",
    "get/2": "{}.{}",
    "single/1": "{}.type",
    "fun/2": "λ(x: {}) {}",
    "app/2": "{} {}",
    "let/2": "let x = {} in {}",
    "let_typed/3": "let x: {} = {} in {}",
    "new/3": "ν(x: {})[{}] {}",
    "tag/2": "{{{} = {}}}",
    "case/4": "case {} of x: {} ⇒ {} else ⇒ {}",
    "def_typ/2": "{{{} = {}}}",
    "def_fld/2": "{{{} = {}}}",
    "def_and/2": "{} ∧ {}",
    "record/1": "record({})",
    "new_record/1": "new({})",
    "entry/2": "{}; {}",
    "holding/2": "{0}",
    "path/1": "{} is a path",
    "value/1": "{} is a value",
    "tight/1": "{} is tight",
    "one_class/2": "{} and {} are in one class",
    "replaces/4": "{3} is {2} with one {0} replaced by {1}",
    "unique_member/2": "{1} is a unique member of {0}",
    "conjunct/2": "{1} is a conjunct of {0}",
    "disjoint/2": "no label is in both {} and {}",
}
_JUDGEMENTS = {"<:/2": "ST", ":/2": "tT", "defines/3": "pdT", "layer/2": "LJ", "reduces/3": "tΣu"}
_JUDGEMENTS |= {"~>/2": "pq", "~>*/2": "pq", "evaluates/2": "tv"}
_LETTERS = {"type": "T", "term": "t", "path": "p", "definitions": "d", UPPER: "A", LOWER: "a"}
# The forms that rules/dot/grammar/ has for πDOT are only those that a file needs to add its own.
RECORD_PRODUCTIONS = (
    Production("path", "p", ("x", "p.f")),
    Production("type", "S, T, U", ("{D; …; D}", "p.L")),
    Production("declaration", "D", ("type L = S..U", "type L <: U", "val f: T")),
    Production("term", "t, u", ("x", "t.f", "new(d; …; d)", "let x: T = t in u")),
    Production("definition", "d", ("type L = S..U", "val f = t")),
)


def notation_with(added: Added | None) -> Notation:
    templates = {}
    for shape in added.shapes if added else ():
        head = shape.form.head
        if isinstance(head, Struct) and all(isinstance(argument, Var) for argument in head.args):
            texts = {"binder": "x"}
            pieces = [
                space
                + (
                    f"{{{head.args.index(item.variable)}}}"
                    if item.variable in head.args
                    else texts.get(item.kind, item.text.replace("{", "{{").replace("}", "}}"))
                )
                for item, _, space in shape.layout()
            ]
            templates[head.indicator if head.args else head.name] = "".join(pieces)
    with_field_label = {"fld/2": 0, "def_fld/2": 0, "get/2": 1}
    return Notation(templates | _ATOMS | _FORMS, with_field_label, _JUDGEMENTS)


def productions(grammar: Grammar, notation: Notation) -> Iterator[Production]:
    """Each form as the rules show it. A tag and a pattern are shown where they stand."""
    has_tags = len(grammar.forms.get("tag", ())) > 1
    spelt = {"tag": "p.A" if has_tags else " ", "pattern": "p.A"}
    for sort, forms in grammar.forms.items():
        alternatives = []
        for form in forms:
            letters: dict[Tree, str] = {
                item.variable: "x"
                if item.kind == "variable"
                else spelt.get(item.sort) or _letter(item.sort)
                for item in form.items
                if item.kind != "token"
            }
            alternatives.append(notation.text(form.head, letters).replace("[ ]", ""))
        if sort not in (ENTRY, JUDGEMENT, "claim", *spelt):
            yield Production(sort, _letter(sort), tuple(dict.fromkeys(alternatives)))


def _letter(sort: str) -> str:
    return _LETTERS.get(sort, sort[0])
