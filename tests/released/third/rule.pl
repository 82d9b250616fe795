% An integer may stand where a long one is wanted.
'Widen' @ G |- cls(none, 'scala.Int') <: cls(none, 'scala.Long').
