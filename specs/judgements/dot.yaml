format: 1
calculus: dot
cases:
  - {expect: yes, ask: "t: {S; T}, x: {A >: t.S} & {A <: t.T} |- t.S <: t.T"}
  - {expect: yes, ask: "x: {A; a: x.A} |- x : {s => A; a: s.A}"}
  - {expect: no, ask: "{s => a: Top; b: Top} <: {s => a: Top}"}
  - {expect: no, ask: "t: {S; T} |- {a: t.S} & {a: t.T} <: {a: t.S & t.T}"}
  - {expect: yes, ask: "m: {M >: {s => a: Top}}, x: {a: Top; b: Top} |- x : m.M"}
  - {expect: yes, ask: "{a: Top} & {b: Bot} =:= {b: Bot; a: Top}"}
  - {expect: no, ask: "x: {a: {A: Top..Bot}} |- Top <: Bot"}
  - {expect: yes, ask: "x: {a: {A: Top..Bot}} |- let y = x.a in x : Bot"}
  - {expect: no, ask: "new(s: {A}) {A = Top} : Top"}
  - {expect: error, ask: "x: {a: {A}} |- x.a.A <: Top"}
  - id: a later use asks for the result of g to be folded
    expect: yes
    ask: "f: ({a: Top} -> {s => a: Top}) -> Top |- let g = fun(x: {a: Top}) x in let h = g in f h : Top"
