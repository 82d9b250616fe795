format: 1
calculus: pdot
cases:
  - {expect: yes, ask: "x: {a: {b: {A: Top..Bot}}} |- Top <: Bot"}
  - {expect: yes, ask: "t: {S; T}, x: {a: t.S} & {a: t.T} |- x : {a: t.S & t.T}"}
  - {expect: yes, ask: "x: {A}, y: x.type |- {s => a: x.A} <: {s => a: y.A}"}
  - {expect: no, ask: "x: Top |- x : x.type"}
  - {expect: yes, ask: "x: Top, y: x.type |- y : y.type"}
  - {expect: no, ask: "x: Top, y: x.type & {a: Top} |- x : {a: Top}"}
  - {expect: yes, ask: "x: {s => a: s.b.type; b: s.a.type} |- x.a.A <: x.b.A"}
  - {expect: no, ask: "x: {s => a: s.b.type; b: s.a.type} |- x.a : {c: Top}"}
  - {expect: yes, ask: "x: {s => A; next: s.type} |- x.next.next.next.A <: x.A"}
  - {expect: yes, ask: "x: {A <: Bot}, y: x.A, x: Top |- y : Bot"}
  - {expect: yes, ask: "halt: {A}, x': halt.A, é: x'.type |- é : halt.A"}
  - id: a variable gains a member through an assumption
    expect: yes
    ask: "x: {a: Top}, y: {A: {a: Top}..{B: Top..Bot}} |- Top <: Bot"
