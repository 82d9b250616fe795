format: 1
calculus: cdot
program: "assume t: {S; T}"
cases:
  - {expect: yes, ask: "x: Top |- x : x.type"}
  - {expect: yes, ask: "y: {A: {a: {b: t.S}}..{a: {b: t.T}}} |- t.S <: t.T"}
  - {expect: yes, ask: "y: {A: {B = t.S}..{B = t.T}} |- t.S =:= t.T"}
  - {expect: no, ask: "y: {A: (Top -> t.S)..(Top -> t.T)} |- t.S <: t.T"}
  - {expect: yes, ask: "y: {A: {a: Top}..{b: t.T}} |- Top <: t.T"}
  - {expect: yes, ask: "x: Top, z: t.T |- case x of y: t.T => x else => z : t.T"}
  - {expect: no, ask: "new[t.S] {A = Top} : Top"}
