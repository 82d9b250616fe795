"""Takes out the lets that synthesis made to name a module, where they are needless."""

from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.trees import rewrite, term_variables, walk


def inlined(term: s.Term, opened: set[str], allowed: range) -> s.Term:
    """Without the lets of `opened` that no type mentions and whose uses number as allowed."""

    def change(node: s.Node) -> s.Node | None:
        if not (isinstance(node, s.Let) and node.name in opened):
            return None
        bound, body, name = (
            rewrite(node.bound, change),
            rewrite(node.body, change),
            s.Var(node.name),
        )
        uses = term_variables(body).count(node.name)
        if uses not in allowed or uses < sum(part == name for part in walk(body)):
            return s.Let(node.name, None, bound, body)
        return rewrite(body, lambda part: bound if part == name else None)

    return rewrite(term, change) if opened else term
