"""System F<: in D<:. Amin, Grütter, Odersky, Rompf and Stucki 2016, section 3."""

from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.translating.encoding import Encoding


class FsubEncoding(Encoding):
    calculus, source, label = "dsub", "F<:", "A"

    def type_argument(self, argument: s.Type) -> s.Term:
        return s.TypeDef(self.label, argument)
