format: 1
program: "assume t: {A; B; C}"
limit: 3
cases:
  - ask: "f: t.B -> t.C, g: t.A -> t.B, x: t.A |- ? : t.C"
    expect: yes
    answers: ["f (g x)"]
  - {expect: no, ask: "? : ((t.A -> t.B) -> t.A) -> t.A"}
  - {expect: yes, ask: "x: t.A, m: {a: {E: t.A..t.B}} |- ? : t.B", answers: [x]}
  - {expect: yes, ask: "x: t.A, m: {E: t.A..{a: t.B}} |- ? : t.B", answers: [x.a]}
  - {expect: yes, ask: "? : {s => A; zero: s.A; next: s.A -> s.A}"}
  - {expect: yes, ask: "? : {s => M; make: t.A -> s.M; use: s.M -> t.A}"}
  - {expect: yes, ask: "? : {s => m: {M}; v: s.m.M}"}
  - {expect: yes, ask: "x: t.A |- ? : {s => a: t.A; b: s.a.type}"}
  - {expect: no, ask: "? : {s => M <: t.A; v: s.M}"}
  - {expect: no, ask: "s: {s => next: Top -> s.type} |- ? : t.A"}
  - id: a Church sum commutes
    expect: yes
    program: |
      type Either = all(z: {A}) (t.A -> z.A) -> (t.B -> z.A) -> z.A
      type Flipped = all(z: {A}) (t.B -> z.A) -> (t.A -> z.A) -> z.A
    ask: "? : Either -> Flipped"
  - id: a match shows that the result is t.B
    calculus: cdot
    expect: yes
    limit: 2
    program: "assume g: {g => Expr <: {E}; Lit <: g.Expr & {E = t.A; value: t.A}}"
    ask: "e: g.Expr & {E = t.B}, other: t.B |- ? : t.B"
    answers: [other, "case e of y: g.Lit => other else => other"]
  - {expect: yes, ask: "fun(x: {a: t.A}) ? : {a: t.A} -> t.A", answers: ["fun(x: {a: t.A}) x.a"]}
  - {expect: no, ask: "fun(x: t.A) ? : t.A -> t.B"}
  - {expect: no, ask: "x: {a: Top} |- x : {b: ?}"}
  - {expect: yes, ask: "new(s: {a: Top -> Top}) {a = ?} : Top", limit: 1}
  - {expect: yes, ask: "x: Top |- ? : x.type", answers: ["(new {a = x}).a"]}
  - {expect: yes, ask: "x: Top, m: {M: x.type..t.A} |- ? : t.A"}
  - {expect: yes, ask: "m: {M: {a: Top}..{N: Top..t.A}} |- ? : t.A", limit: 1}
  - {expect: no, ask: "f: all(x: {T}) x.T -> t.B |- ? : t.A"}
  - id: the type argument may be any type, so a failure proves nothing
    expect: unknown
    ask: "f: all(x: {T}) (x.T -> t.A) -> x.T -> t.A |- ? : t.A"
    steps: 20000
  - {expect: yes, limit: 1, ask: "f: all(x: {T}) x.T -> {s => M; v: s.M; use: s.M -> t.A} |- ? : t.A"}
  - {expect: yes, limit: 1, ask: "b: t.B, f: all(x: {T}) x.T -> {E: x.T..t.A} |- ? : t.A"}
